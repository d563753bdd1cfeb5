namespace AstroBeats.Plugins;

/// <summary>One sudden rise of many tiles, followed to its peak and down again. Frames count from the block's start.</summary>
internal sealed class CellRise
{
    // Neither a lamp nor the recovery between trials brightens a cell by more than this share. Above it only the shape counts.
    private const float MostLampChange = 0.4f;

    // A lamp brightens the background by the same share as the cell, within this factor for an uncertain offset.
    private const float LampTolerance = 1.7f;

    // At this many frames a second or more, an indicator takes over a frame to fall, and a slow one over a frame to rise.
    private const double FastFrameRate = 7.5;

    // An indicator that takes this many seconds to fall to a quarter is a slow one.
    private const double SlowDecay = 1.2;
    private const double Faded = 0.25;

    // Shares of the height: a switch goes between below the first and above the second within one frame.
    private const float Off = 0.12f;
    private const float On = 0.75f;

    // Stray light gives the dimmest tiles at least this share of what it gives the brightest.
    private const float EvenRise = 0.6f;

    // No bleaching takes a cell below this share of its usual light within a block.
    private const float LeastRest = 0.3f;

    // The peak is passed when the trace has fallen by this share of its height.
    private const float Passed = 0.1f;

    private readonly TileTraces traces;
    private readonly int limit;

    /// <param name="traces">The tiles.</param>
    /// <param name="tiles">Those that rose.</param>
    /// <param name="frame">The first frame on which they stood out.</param>
    /// <param name="lag">The frames over which the rise was measured.</param>
    /// <param name="longest">The most frames that it is followed.</param>
    public CellRise(TileTraces traces, int[] tiles, int frame, int lag, int longest)
    {
        this.traces = traces;
        Tiles = tiles;
        Before = Math.Max(0, frame - lag);
        Peak = frame;
        limit = Math.Min(traces.Frames, frame + longest);
        for (int next = frame + 1; next < limit && next <= Peak + lag && Level(next) > (1 - Passed) * Height; next++)
        {
            Peak = Level(next) > Height ? next : Peak;
        }

        First = frame - 1;
    }

    public int[] Tiles { get; }

    /// <summary>A frame at rest.</summary>
    public int Before { get; }

    /// <summary>The last frame before it stood out, which its first light may already have reached.</summary>
    public int First { get; }

    public int Peak { get; }

    public float Height => Level(Peak);

    /// <summary>The height as a share of the resting light.</summary>
    public float RelativeHeight => Height / Math.Max(traces.Light(Tiles, Before), 1e-30f);

    /// <summary>Whether it starts from a lit cell. Light that returns after a dip does not.</summary>
    public bool StartsFromRest => traces.Light(Tiles, Before) > Math.Max(0, LeastRest * traces.RestingLight(Tiles));

    /// <summary>Whether it is small and all there within a frame, as at the join of two trials.</summary>
    public bool IsSmallStep => RelativeHeight < MostLampChange
        && Enumerable.Range(Before + 1, Peak - Before).Any(frame => Level(frame) - Level(frame - 1) > (On - Off) * Height);

    /// <summary>The last frame before the trace falls to a share of its height, or the last that is followed.</summary>
    public int LastAbove(double share)
    {
        double floor = share * Height;
        int last = Peak;
        while (last + 1 < limit && Level(last + 1) > floor)
        {
            last++;
        }

        return last;
    }

    /// <summary>Whether the background brightened by the same share as the tiles, or by about as much light.</summary>
    /// <param name="offset">What the camera reads in the dark.</param>
    public bool IsSharedByBackground(double offset)
    {
        float added = traces.Background(Peak) - traces.Background(Before);
        if (RelativeHeight < MostLampChange / 2 && Math.Abs(added) > EvenRise * Height)
        {
            return true;
        }

        double share = added / (traces.Background(Before) - offset);
        return RelativeHeight < MostLampChange && share > RelativeHeight / LampTolerance
            && share < RelativeHeight * LampTolerance;
    }

    /// <summary>
    /// Whether the dimmest of the tiles that it lit gained as much light as the brightest, as under stray light.
    /// </summary>
    public bool IgnoresSpecimen(int[] lit)
    {
        int[] byLight = [.. lit.OrderBy(tile => traces.Resting[tile])];
        int third = Math.Max(1, byLight.Length / 3);
        return lit.Length >= 3
            && traces.RestingLight(byLight[..third]) < EvenRise / 2 * traces.RestingLight(byLight[^third..])
            && traces.Rise(byLight[..third], Before, Peak) > EvenRise * traces.Rise(byLight[^third..], Before, Peak);
    }

    /// <summary>Whether it fades as an indicator does. A lamp or a focus steps and stays, or is switched off again.</summary>
    public bool Decays(double frameRate)
    {
        int half = LastAbove(0.5);
        if (half + 1 == limit)
        {
            // The movie may end before a flash can fade.
            return limit == traces.Frames && limit - Peak < SlowDecay * frameRate && RelativeHeight > MostLampChange;
        }

        bool switchesOff = Level(half) > On * Height && Level(half + 1) < Off * Height;
        bool recovers = IsSmallStep && LastAbove(Faded) + 1 - Peak > SlowDecay * frameRate;
        return frameRate < FastFrameRate || !(switchesOff || recovers);
    }

    private float Level(int frame) => traces.Rise(Tiles, Before, frame);
}
