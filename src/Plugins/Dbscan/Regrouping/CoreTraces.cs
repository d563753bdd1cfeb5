namespace AstroBeats.Plugins;

/// <summary>The light in a few pixels on each frame from <paramref name="Start"/>, and the noise of one such value.</summary>
internal sealed record CoreTrace(int Start, float[] Values, float Noise)
{
    public bool Spans(CoreTrace other) => Start == other.Start && Values.Length == other.Values.Length;
}

/// <summary>Reads traces from a start frame up to an end frame, as far as they can be seen.</summary>
/// <param name="source">The residual.</param>
/// <param name="blind">What cannot be seen.</param>
/// <param name="reach">How many frames around a peak show its rest and its decay.</param>
internal sealed class CoreTraces(FrameSource source, BlindSpots blind, int reach)
{
    // The core is the cells above this share of the peak, on the peak's frame and within this many cells of it.
    private const float CoreShare = 0.6f;
    private const int CoreRadius = 3;

    public int Reach => reach;

    /// <summary>The trace of a detection's brightest part.</summary>
    public CoreTrace Of(Detection detection, int start, int end) => Of(detection.Peak, Core(detection), start, end);

    /// <summary>The trace of a pixel and its neighbours.</summary>
    public CoreTrace Around(Voxel place, int start, int end)
    {
        Region near = Box.Of(place).Region.Grow(1).Intersect(source.Field);
        Voxel Pixel(int i) => new(place.Frame, near.Top + (i / near.Width), near.Left + (i % near.Width));
        return Of(Pixel(near.Area / 2), [.. Enumerable.Range(0, near.Area).Select(Pixel)], start, end);
    }

    private static Voxel[] Core(Detection detection)
    {
        int size = detection.Binning;
        Voxel peak = detection.Peak;
        Region near = new Region(peak.Y / size, peak.X / size, 1, 1).Grow(CoreRadius);
        ReadOnlySpan<Voxel> cells = detection.Cells.Span;
        var core = new List<Voxel>();
        for (int i = 0; i < cells.Length; i++)
        {
            var (frame, y, x) = cells[i];
            bool isBright = detection.Signal.IsEmpty || detection.Signal.Span[i] >= CoreShare * detection.Strength;
            for (int k = 0; frame == peak.Frame && isBright && near.Contains(y, x) && k < size * size; k++)
            {
                core.Add(new Voxel(frame, (y * size) + (k / size), (x * size) + (k % size)));
            }
        }

        return core.Count > 0 ? [.. core] : [peak];
    }

    private CoreTrace Of(Voxel peak, Voxel[] core, int start, int end)
    {
        bool IsSeen(int frame) => frame >= Math.Max(0, start) && frame < Math.Min(end, source.Frames)
            && !blind.Hides(peak with { Frame = frame });
        int first = peak.Frame;
        int last = peak.Frame;
        while (IsSeen(first - 1))
        {
            first--;
        }

        while (IsSeen(last + 1))
        {
            last++;
        }

        Region region = Box.Around(core).Region;
        int[] pixels = Array.ConvertAll(core, voxel => region.IndexOf(voxel.Y, voxel.X));
        using var clip = new Clip(source, new Box(first, last - first + 1, region));
        return new CoreTrace(first, clip.Trace(pixels), clip.TraceNoise(pixels));
    }
}
