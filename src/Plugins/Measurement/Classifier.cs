namespace AstroBeats.Plugins;

/// <summary>
/// Tells the paper's three kinds apart by an outline's size, and by whether it lies on the neuron. Sizes are in pixels.
/// </summary>
internal sealed class Classifier(double synapticLength, double blurWidth)
{
    // The quantiles of the resting image around an event that stand for each.
    private const double Background = 0.1;
    private const double Neuron = 0.97;

    public string KindOf(EventView view)
    {
        // Light from the focal plane comes from the neuron's own pixels, the brighter half of what is around.
        // A blur falls anywhere.
        float[] around = [.. view.Resting];
        bool onNeuron = view.RestingLevel > (Robust.Quantile(around, Background) + Robust.Quantile(around, Neuron)) / 2;
        return 4 * view.Centre.Minor >= blurWidth && !onNeuron ? EventKinds.OutOfFocus
            : 4 * view.Centre.Major <= synapticLength ? EventKinds.Synaptic
            : EventKinds.Dendritic;
    }
}
