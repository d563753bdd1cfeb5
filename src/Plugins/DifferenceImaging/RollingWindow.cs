namespace AstroBeats.Plugins;

/// <summary>
/// Holds a stream's recent frames, takes a statistic at each knot, and releases every wanted frame as soon as the knots on
/// both sides of it are known. Fill <see cref="Slot"/> and call <see cref="Advance"/> for each frame of the knots' support.
/// </summary>
internal sealed class RollingWindow : IDisposable
{
    private readonly Knots knots;
    private readonly Scratch frames;
    private readonly Scratch statistics;
    private readonly Reducer reduce;
    private readonly Receiver release;
    private readonly int end;
    private readonly int lastKnot;
    private int nextFrame;
    private int nextKnot;

    public RollingWindow(Knots knots, Box wanted, int frameLength, Reducer reduce, Receiver release)
    {
        this.knots = knots;
        this.reduce = reduce;
        this.release = release;
        nextFrame = wanted.Start;
        end = wanted.End;
        nextKnot = knots.Around(wanted.Start).Low;
        lastKnot = knots.Around(wanted.End - 1).High;
        frames = new Scratch(frameLength, Math.Max(knots.Window, (knots.Window / 2) + knots.Step + 1));
        statistics = new Scratch(wanted.Region.Area, 2);
    }

    /// <summary>Computes the statistic of a window's planes.</summary>
    public delegate void Reducer(Scratch frames, IEnumerable<int> planes, Span<float> statistic);

    /// <summary>Takes a frame with the statistics before and after it, and its share of the way between them.</summary>
    public delegate void Receiver(
        int frame, ReadOnlySpan<float> pixels, ReadOnlySpan<float> low, ReadOnlySpan<float> high, float part);

    public Span<float> Slot(int frame) => frames[frame];

    public void Advance(int frame)
    {
        for (; nextKnot <= lastKnot && frame == knots.End(nextKnot) - 1; Release(frame))
        {
            reduce(frames, Enumerable.Range(knots.Start(nextKnot), frame + 1 - knots.Start(nextKnot)), statistics[nextKnot]);
            nextKnot++;
        }

        Release(frame);
    }

    public void Dispose()
    {
        frames.Dispose();
        statistics.Dispose();
    }

    private void Release(int newest)
    {
        for (; nextFrame < end && nextFrame <= newest && knots.Around(nextFrame) is var (low, high, part)
            && high < nextKnot; nextFrame++)
        {
            release(nextFrame, frames[nextFrame], statistics[low], statistics[high], part);
        }
    }
}
