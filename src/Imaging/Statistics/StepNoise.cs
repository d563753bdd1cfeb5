namespace AstroBeats.Imaging;

/// <summary>Noise from the median squared difference of successive frames, as AQuA defines it (Wang et al. 2019).</summary>
/// <remarks>
/// Prefer <see cref="PixelNoise"/>, which also copes with coarsely quantised data. This second estimator exists because the
/// published method names it, and because trained U-Net models expect their input scaled by it.
/// </remarks>
public static class StepNoise
{
    /// <summary>The median of (a − b)² for two unit normal values: twice the median of χ² with one degree of freedom.</summary>
    public const float MedianSquaredStep = 0.90987f;

    private const int MostSteps = 127;

    // A median of 127 steps is 10% out. Neighbours share their noise level, and averaging over them brings that to 3%.
    private static readonly float[] Neighbours = Filter.Gaussian(sigma: 1, radius: 2);

    /// <summary>One over each pixel's standard deviation; 0 where a pixel never changes.</summary>
    public static float[] Inverse(StageContext context, Movie movie)
    {
        float[] squares = Projection.Median(context, new SquaredSteps(movie), Tiles.Spread(movie.Frames - 1, MostSteps));
        float[] smooth = Filter.Smooth(squares, movie.Height, movie.Width, Neighbours);
        return [.. smooth.Zip(squares, InverseOf)];
    }

    // A pixel that is much noisier than its neighbours keeps at least half of its own variance.
    private static float InverseOf(float shared, float own) =>
        shared > 0 ? MathF.Sqrt(MedianSquaredStep / Math.Max(shared, own / 2)) : 0;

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
