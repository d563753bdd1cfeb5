namespace AstroBeats.Plugins;

/// <summary>Evenly spaced windows of frames. A statistic is taken in each, and interpolated between their centres.</summary>
/// <param name="frames">The movie's length.</param>
/// <param name="window">A window's length.</param>
/// <param name="step">The distance between windows.</param>
/// <param name="overhang">
/// How many more windows slide off each end, cut short, so that the ends are followed more closely.
/// </param>
internal sealed class Knots(int frames, int window, int step, int overhang = 0)
{
    public int Window { get; } = Math.Min(window, frames);

    public int Step { get; } = Math.Min(step, frames);

    private int Count => ((frames - Window) / Step) + 1 + (2 * overhang);

    public int Start(int knot) => Math.Max(0, (knot - overhang) * Step);

    public int End(int knot) => Math.Min(frames, ((knot - overhang) * Step) + Window);

    public IEnumerable<int> FramesOf(int knot) => Enumerable.Range(Start(knot), End(knot) - Start(knot));

    /// <summary>The knots on each side of a frame, and its share of the way from one to the other.</summary>
    public (int Low, int High, float Part) Around(int frame)
    {
        int low = Math.Clamp(((frame - (Window / 2)) / Step) + (2 * overhang) + 1, 0, Count - 1);
        while (low > 0 && Centre(low) > frame)
        {
            low--;
        }

        return low == Count - 1 || frame <= Centre(low)
            ? (low, low, 0)
            : (low, low + 1, (frame - Centre(low)) / (Centre(low + 1) - Centre(low)));
    }

    /// <summary>The most knots that are complete, and not yet passed by the oldest, among this many frames in a row.</summary>
    public int MostAround(int held) => ((held - (Window / 2)) / Step) + 2 + overhang;

    /// <summary>The box grown in time to every frame that its statistics depend on.</summary>
    public Box Support(Box box)
    {
        int start = Math.Min(box.Start, Start(Around(box.Start).Low));
        return box with { Start = start, Frames = Math.Max(box.End, End(Around(box.End - 1).High)) - start };
    }

    private float Centre(int knot) => (Start(knot) + End(knot)) / 2f;
}
