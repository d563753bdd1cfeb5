namespace AstroBeats.Imaging;

/// <summary>The centre of a set of pixels, and its standard deviations along its longest and shortest axes.</summary>
/// <param name="Y">The mean row.</param>
/// <param name="X">The mean column.</param>
/// <param name="Major">The deviation along the longest axis. An ellipse of the same moments is four times this long.</param>
/// <param name="Minor">The deviation along the shortest axis.</param>
public readonly record struct Moments(double Y, double X, double Major, double Minor)
{
    /// <summary>The moments of the pixels at these indices, at least one, of an image <paramref name="width"/> wide.</summary>
    public static Moments Of(ReadOnlySpan<int> pixels, int width) => Of(pixels, width, 1);

    /// <summary>The same for pixels <paramref name="aspect"/> times as high as wide. Deviations are in pixel widths.</summary>
    public static Moments Of(ReadOnlySpan<int> pixels, int width, double aspect)
    {
        // A pixel is a square, which has this variance of its own along each axis.
        const double PixelVariance = 1.0 / 12;
        double sumY = 0;
        double sumX = 0;
        double sumYY = 0;
        double sumXX = 0;
        double sumXY = 0;
        foreach (int pixel in pixels)
        {
            double row = pixel / width;
            double column = pixel % width;
            sumY += row;
            sumX += column;
            sumYY += row * row;
            sumXX += column * column;
            sumXY += row * column;
        }

        int count = pixels.Length;
        double y = sumY / count;
        double x = sumX / count;
        double varianceY = aspect * aspect * ((sumYY / count) - (y * y) + PixelVariance);
        double varianceX = (sumXX / count) - (x * x) + PixelVariance;
        double covariance = aspect * ((sumXY / count) - (y * x));

        // The variances along the two axes are the eigenvalues of the covariance matrix.
        double mean = (varianceY + varianceX) / 2;
        double spread = double.Hypot((varianceY - varianceX) / 2, covariance);
        return new(y, x, Math.Sqrt(mean + spread), Math.Sqrt(mean - spread));
    }
}
