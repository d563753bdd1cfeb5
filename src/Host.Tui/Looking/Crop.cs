namespace AstroBeats.Host.Tui;

/// <summary>The piece of the movie around an event, for looking at.</summary>
/// <param name="Box">Its frames and pixels.</param>
/// <param name="Raw">The movie there.</param>
/// <param name="Change">The same less the event's resting image, lightly smoothed.</param>
/// <param name="RawShading">The contrast for <paramref name="Raw"/>.</param>
/// <param name="ChangeShading">The contrast for <paramref name="Change"/>.</param>
/// <param name="Trace">The event's trace, as the report shows it.</param>
internal sealed record Crop(Box Box, float[] Raw, float[] Change, Shading RawShading, Shading ChangeShading, EventTrace Trace)
{
    private const int LeastRadius = 12;
    private const int MostRadius = 48;
    private const int Surround = 5;
    private const int LeastFrames = 10;
    private const int MostFrames = 60;

    // The scale of the change never ends below this, so that noise looks like noise even when nothing else is there.
    private const float LeastTopSigma = 6;

    private static readonly Duration Before = Duration.Seconds(1.5);
    private static readonly float[] Blur = Filter.TopHat(3);

    /// <summary>The frames to show around a peak: about 1.5 s before it and 2.5 s after.</summary>
    public static Box Around(EventRow row, Box bounds, Calibration calibration)
    {
        Region outline = Box.Around(row.Footprint).Region;
        int radius = Math.Clamp((Math.Max(outline.Height, outline.Width) / 2) + Surround, LeastRadius, MostRadius);
        int before = Math.Min(MostFrames, calibration.WholeFrames(Before, LeastFrames));
        int after = before * 5 / 3;
        var region = new Region(row.Peak.Y - radius, row.Peak.X - radius, 2 * radius, 2 * radius);
        return new Box(row.Peak.Frame - before, before + 1 + after, region).Intersect(bounds);
    }

    public static Crop Read(Movie movie, Calibration calibration, EventRow row, ReferenceImage reference, FrameRanges leftOut)
    {
        Box box = Around(row, movie.Bounds, calibration);
        Region region = box.Region;
        Transient shown = row.Measured is { Extent.Volume: > 0 } outlined
            ? outlined
            : new Transient(row.Peak, Array.FindAll(row.Footprint, movie.Bounds.Contains)) { Trace = row.Measured?.Trace };
        var window = new EventWindow(movie, reference, shown, region, leftOut);
        float[] raw = movie.Read(box);
        float[] change =
        [
            .. Enumerable.Range(box.Start, box.Frames)
                .SelectMany(frame => Filter.Smooth(window.Change(frame), region.Height, region.Width, Blur)),
        ];

        int peakStart = (row.Peak.Frame - box.Start) * region.Area;
        float brightest = row.Footprint.Append(row.Peak).Where(box.Contains).Max(voxel => change[box.IndexOf(voxel)]);
        float top = Math.Max(brightest, LeastTopSigma * Robust.MedianAndSigma(change.ToArray()).Sigma);
        return new Crop(
            box,
            raw,
            change,
            Shading.Automatic(raw[peakStart..(peakStart + region.Area)], darkShare: 0.05),
            new Shading(0, Math.Max(top, float.Epsilon), IsHeat: true),
            EventTrace.Of(shown, movie, reference, leftOut));
    }

    /// <summary>One frame of <see cref="Raw"/> or <see cref="Change"/>.</summary>
    public ReadOnlySpan<float> Frame(float[] voxels, int frame) =>
        voxels.AsSpan((frame - Box.Start) * Box.Region.Area, Box.Region.Area);
}
