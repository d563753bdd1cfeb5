namespace AstroBeats.Plugins;

/// <summary>Each pixel's noise, from the differences of successive frames, which slow changes do not reach.</summary>
internal static class StepNoise
{
    /// <summary>The median of (a − b)² for two unit normal values: twice the median of χ² with one degree of freedom.</summary>
    public const float MedianSquaredStep = 0.90987f;

    private const int MostSteps = 127;

    /// <summary>One over each pixel's standard deviation; 0 where a pixel never changes.</summary>
    public static float[] Inverse(StageContext context, Movie movie)
    {
        float[] squares = Projection.Median(context, new SquaredSteps(movie), Tiles.Spread(movie.Frames - 1, MostSteps));

        // A median of 127 steps is 10% out; neighbours share their noise level, and bring that to 3%.
        float[] smooth = Filter.Smooth(squares, movie.Height, movie.Width, Filter.Gaussian(1, 2));
        return [.. smooth.Zip(squares, (shared, own) => shared > 0 ? MathF.Sqrt(MedianSquaredStep / Math.Max(shared, own / 2)) : 0)];
    }

    private sealed class SquaredSteps(Movie movie) : Movie(movie.Frames - 1, movie.Height, movie.Width)
    {
        public override void Read(int frame, Region region, Span<float> pixels)
        {
            using var next = new Scratch(region.Area);
            pixels = pixels[..region.Area];
            movie.Read(frame, region, pixels);
            movie.Read(frame + 1, region, next.Span);
            Rows.Add(next.Span, -1, pixels);
            Rows.Multiply(pixels, pixels, pixels);
        }
    }
}
