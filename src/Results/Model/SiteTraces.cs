namespace AstroBeats.Results;

/// <summary>A named place on the reference image.</summary>
internal sealed record TracedPlace(string Name, double Y, double X);

/// <summary>The light at sites over a whole movie: the mean of a small disc that follows the drift.</summary>
internal static class SiteTraces
{
    // About the half width of a synaptic event, so that neighbouring spines stay apart.
    private static readonly Distance Radius = Distance.Microns(0.5);

    // F0 is the median within this time on each side: long against an event, and short against bleaching.
    private static readonly Duration RestReach = Duration.Seconds(5);
    private const int LeastRestReach = 10;
    private const int KnotsInReach = 4;

    /// <summary>A row for each frame, and for each place its ΔF/F0 and then its brightness in the movie's units.</summary>
    public static Table Of(MovieResult result, Movie movie, IEnumerable<TracedPlace> places, CancellationToken cancellation)
    {
        TracedPlace[] all = [.. places];
        float[][] light = Read(result, movie, all, cancellation);
        int reach = result.Calibration.WholeFrames(RestReach, LeastRestReach);
        float[][] changes = Array.ConvertAll(light, trace => RelativeChange(trace, reach, result.Camera?.Offset ?? 0));
        float[][] columns = [.. changes, .. light];
        object?[] Row(int frame) => [frame, result.SecondsAtFrame(frame), .. columns.Select(trace => trace[frame])];
        return new Table(
            ["frame", "time_s", .. all.Select(place => $"{place.Name}_dff"), .. all.Select(place => $"{place.Name}_f")],
            Enumerable.Range(0, movie.Frames).Select(Row));
    }

    /// <summary>The traces of a result's own sites, named site1, site2 and so on.</summary>
    public static Table Of(MovieResult result, Movie movie, CancellationToken cancellation) =>
        Of(result, movie, result.Sites?.Select(site => new TracedPlace($"site{site.Id}", site.Y, site.X)) ?? [], cancellation);

    private static float[][] Read(MovieResult result, Movie movie, TracedPlace[] places, CancellationToken cancellation)
    {
        double radius = Math.Max(1, result.Calibration.Pixels(Radius));
        float[][] light = Array.ConvertAll(places, _ => new float[movie.Frames]);
        movie.Scan(movie.Bounds, (frame, pixels) =>
        {
            cancellation.ThrowIfCancellationRequested();
            Shift shift = result.Drift?[frame] ?? default;
            for (int index = 0; index < places.Length; index++)
            {
                light[index][frame] = DiscMean(pixels, movie.Field, places[index].Y + shift.Y, places[index].X + shift.X, radius);
            }
        });
        return light;
    }

    // The disc's rim fades over one pixel, so that drift moves it without steps. It is NaN once its centre leaves the field.
    private static float DiscMean(ReadOnlySpan<float> pixels, Region field, double y, double x, double radius)
    {
        var centre = new Region((int)Math.Round(y), (int)Math.Round(x), 1, 1);
        if (!field.Contains(centre.Top, centre.Left))
        {
            return float.NaN;
        }

        Region around = centre.Grow((int)Math.Ceiling(radius)).Intersect(field);
        double sum = 0;
        double weights = 0;
        for (int row = around.Top; row < around.Bottom; row++)
        {
            for (int column = around.Left; column < around.Right; column++)
            {
                double distance = Math.Sqrt(((row - y) * (row - y)) + ((column - x) * (column - x)));
                double weight = Math.Clamp(radius + 0.5 - distance, 0, 1);
                sum += weight * pixels[field.IndexOf(row, column)];
                weights += weight;
            }
        }

        return (float)(sum / weights);
    }

    // F0 is measured at knots and interpolated between them. Where it is not above the offset, there is no ΔF/F0.
    private static float[] RelativeChange(float[] trace, int reach, double offset)
    {
        int step = Math.Max(1, reach / KnotsInReach);
        double RestAt(int knot)
        {
            int middle = Math.Min(knot * step, trace.Length - 1);
            float[] near = trace[Math.Max(0, middle - reach)..Math.Min(trace.Length, middle + reach + 1)];
            float[] known = Array.FindAll(near, float.IsFinite);
            return known.Length > 0 ? Imaging.Robust.Median(known) : double.NaN;
        }

        double[] knots = [.. Enumerable.Range(0, (trace.Length / step) + 2).Select(RestAt)];
        float[] changes = new float[trace.Length];
        for (int frame = 0; frame < trace.Length; frame++)
        {
            double rest = double.Lerp(knots[frame / step], knots[(frame / step) + 1], (double)(frame % step) / step);
            changes[frame] = rest > offset ? (float)((trace[frame] - rest) / (rest - offset)) : float.NaN;
        }

        return changes;
    }
}
