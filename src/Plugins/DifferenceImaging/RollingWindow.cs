namespace AstroBeats.Plugins;

/// <summary>
/// Holds a stream's recent frames, takes a statistic at each knot, and releases the wanted frames in order, each with the knots
/// on both sides of it. Fill <see cref="Slot"/> and call <see cref="Advance"/> for each frame of the knots' support.
/// </summary>
/// <remarks>
/// A frame is released only when its place is needed. Reading it brings that place into the processor's cache for the next frame.
/// </remarks>
internal sealed class RollingWindow : IDisposable
{
    private readonly Knots knots;
    private readonly Scratch frames;
    private readonly Scratch statistics;
    private readonly Reducer reduce;
    private readonly Receiver release;
    private readonly int together;
    private readonly int held;
    private readonly int end;
    private readonly int lastRead;
    private readonly int lastKnot;
    private int nextFrame;
    private int nextKnot;

    /// <param name="knots">The windows.</param>
    /// <param name="wanted">The frames to release. Its region sets the size of a statistic.</param>
    /// <param name="frameLength">The size of a frame.</param>
    /// <param name="reduce">Takes the statistics.</param>
    /// <param name="release">Takes the wanted frames.</param>
    /// <param name="together">How many knots are reduced in one call, where that many are left.</param>
    public RollingWindow(Knots knots, Box wanted, int frameLength, Reducer reduce, Receiver release, int together = 1)
    {
        this.together = together;
        this.knots = knots;
        this.reduce = reduce;
        this.release = release;
        nextFrame = wanted.Start;
        end = wanted.End;
        nextKnot = knots.Around(wanted.Start).Low;
        lastKnot = knots.Around(wanted.End - 1).High;
        lastRead = knots.Support(wanted).End - 1;
        held = Math.Max(knots.Window, (knots.Window / 2) + knots.Step + 1) + ((together - 1) * knots.Step);
        frames = new Scratch(frameLength, held);
        statistics = new Scratch(wanted.Region.Area, knots.MostAround(held));
    }

    /// <summary>Computes the statistics of a run of knots, each into the plane of its number.</summary>
    public delegate void Reducer(Scratch frames, int firstKnot, int count, Scratch statistics);

    /// <summary>Takes a frame with the statistics before and after it, and its share of the way between them.</summary>
    public delegate void Receiver(
        int frame, ReadOnlySpan<float> pixels, ReadOnlySpan<float> low, ReadOnlySpan<float> high, float part);

    public Span<float> Slot(int frame) => frames[frame];

    public void Advance(int frame)
    {
        while (Math.Min(together, lastKnot + 1 - nextKnot) is > 0 and int count && frame == knots.End(nextKnot + count - 1) - 1)
        {
            reduce(frames, nextKnot, count, statistics);
            nextKnot += count;
        }

        ReleaseBefore(frame == lastRead ? end : Math.Min(end, frame + 2 - held));
    }

    public void Dispose()
    {
        frames.Dispose();
        statistics.Dispose();
    }

    private void ReleaseBefore(int frame)
    {
        for (; nextFrame < frame; nextFrame++)
        {
            var (low, high, part) = knots.Around(nextFrame);
            release(nextFrame, frames[nextFrame], statistics[low], statistics[high], part);
        }
    }
}
