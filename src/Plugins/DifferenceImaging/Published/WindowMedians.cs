namespace AstroBeats.Plugins;

/// <summary>Each pixel's median in the windows of some knots, by the quickest way that their lengths allow.</summary>
/// <param name="knots">The windows.</param>
/// <param name="pixels">The size of a frame.</param>
/// <param name="magnitudes">Whether the values' signs are dropped.</param>
internal sealed class WindowMedians(Knots knots, int pixels, bool magnitudes) : IDisposable
{
    private readonly PairedMedian? pairs =
        knots is { Window: PairedMedian.Window, Step: PairedMedian.Step } ? new(pixels, magnitudes) : null;

    /// <summary>How many knots are best taken in one call.</summary>
    public int Together => pairs is null ? 1 : 2;

    /// <inheritdoc cref="RollingWindow.Reducer"/>
    public void Compute(Scratch frames, int knot, int count, Scratch medians)
    {
        if (count > 1)
        {
            pairs!.Compute(frames, knots.Start(knot), medians[knot], medians[knot + 1]);
        }
        else if (magnitudes)
        {
            StackMedian.OfMagnitudes(frames, knots.FramesOf(knot), medians[knot]);
        }
        else
        {
            StackMedian.Compute(frames, knots.FramesOf(knot), medians[knot]);
        }
    }

    public void Dispose() => pairs?.Dispose();
}
