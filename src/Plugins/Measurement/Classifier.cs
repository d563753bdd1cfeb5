namespace AstroBeats.Plugins;

internal sealed class Classifier(double synapticLength, double blurWidth)
{
    public Transient Classify(Transient transient, EventView view)
    {
        float[] all = [.. view.Resting];
        float ground = Robust.Quantile(all, 0.1), top = Robust.Quantile(all, 0.97);
        double follow = (view.RestingLevel - ground) / (top - ground);
        string kind = 4 * view.Centre.Minor >= blurWidth && follow < 0.4 ? EventKinds.OutOfFocus
            : 4 * view.Centre.Major <= synapticLength ? EventKinds.Synaptic : EventKinds.Dendritic;
        return (transient with { Kind = kind }).With("follow", follow);
    }
}
