namespace AstroBeats.Host.Tui;

/// <summary>The piece of the movie around an event, for looking at.</summary>
/// <param name="Box">Its frames and pixels.</param>
/// <param name="Raw">The movie there.</param>
/// <param name="Change">The same less each pixel's median, lightly smoothed.</param>
/// <param name="RawShading">The contrast for <paramref name="Raw"/>.</param>
/// <param name="ChangeShading">The contrast for <paramref name="Change"/>.</param>
/// <param name="Trace">ΔF/F over the outline, with no camera offset taken off: for an event that no stage has traced.</param>
internal sealed record Crop(Box Box, float[] Raw, float[] Change, Shading RawShading, Shading ChangeShading, Trace Trace)
{
    private const int LeastRadius = 12, MostRadius = 48, LeastFrames = 10, MostFrames = 60;

    /// <summary>The frames to show around a peak: about 1.5 s before it and 2.5 s after.</summary>
    public static Box Around(EventRow row, Box bounds, Calibration calibration)
    {
        Region outline = Box.Around(row.Footprint).Region;
        int radius = Math.Clamp((Math.Max(outline.Height, outline.Width) / 2) + 5, LeastRadius, MostRadius);
        int before = Math.Min(MostFrames, calibration.WholeFrames(Duration.Seconds(1.5), LeastFrames));
        var region = new Region(row.Peak.Y - radius, row.Peak.X - radius, 2 * radius, 2 * radius);
        return new Box(row.Peak.Frame - before, (before * 8 / 3) + 1, region).Intersect(bounds);
    }

    public static Crop Read(Movie movie, Calibration calibration, EventRow row)
    {
        Box box = Around(row, movie.Bounds, calibration);
        Region region = box.Region;
        float[] raw = movie.Read(box), change = new float[raw.Length];
        float[] course = new float[box.Frames], rest = new float[region.Area];
        for (int pixel = 0; pixel < region.Area; pixel++)
        {
            for (int frame = 0; frame < box.Frames; frame++)
            {
                course[frame] = raw[(frame * region.Area) + pixel];
            }

            rest[pixel] = Robust.Median(course);
        }

        for (int index = 0; index < raw.Length; index++)
        {
            int pixel = index % region.Area;
            Region around = new Region(region.Top + (pixel / region.Width), region.Left + (pixel % region.Width), 1, 1)
                .Grow(1).Intersect(region);
            for (int other = 0; other < around.Area; other++)
            {
                int at = region.IndexOf(around.Top + (other / around.Width), around.Left + (other % around.Width));
                change[index] += (raw[index - pixel + at] - rest[at]) / around.Area;
            }
        }

        int[] inside =
            [.. row.Footprint.Append(row.Peak).Distinct().Where(v => region.Contains(v.Y, v.X)).Select(v => region.IndexOf(v.Y, v.X))];
        float[] means =
            [.. Enumerable.Range(0, box.Frames).Select(frame => inside.Average(pixel => raw[(frame * region.Area) + pixel]))];
        float f0 = Robust.Median(means.ToArray());
        int peakStart = (row.Peak.Frame - box.Start) * region.Area;

        // The scale never ends below 6σ, so that noise looks like noise even when nothing else is there.
        float top = Math.Max(inside.Max(pixel => change[peakStart + pixel]), 6 * Robust.MedianAndSigma(change.ToArray()).Sigma);
        return new Crop(
            box,
            raw,
            change,
            Shading.Automatic(raw[peakStart..(peakStart + region.Area)], darkShare: 0.05),
            new Shading(0, Math.Max(top, float.Epsilon), IsHeat: true),
            new Trace(box.Start, f0, Array.ConvertAll(means, mean => f0 > 0 ? (mean - f0) / f0 : float.NaN)));
    }

    /// <summary>One frame of <see cref="Raw"/> or <see cref="Change"/>.</summary>
    public ReadOnlySpan<float> Frame(float[] voxels, int frame) =>
        voxels.AsSpan((frame - Box.Start) * Box.Region.Area, Box.Region.Area);
}
