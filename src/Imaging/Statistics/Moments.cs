namespace AstroBeats.Imaging;

/// <summary>The centre of a set of pixels, and its standard deviations along its longest and shortest axes.</summary>
/// <param name="Y">The mean row.</param>
/// <param name="X">The mean column.</param>
/// <param name="Major">The deviation along the longest axis. An ellipse of the same moments is four times this long.</param>
/// <param name="Minor">The deviation along the shortest axis.</param>
public readonly record struct Moments(double Y, double X, double Major, double Minor)
{
    /// <summary>The moments of the pixels at these indices, at least one, of an image <paramref name="width"/> wide.</summary>
    public static Moments Of(ReadOnlySpan<int> pixels, int width)
    {
        double y = 0, x = 0, yy = 0, xx = 0, xy = 0;
        foreach (int pixel in pixels)
        {
            double row = pixel / width, column = pixel % width;
            (y, x, yy, xx, xy) = (y + row, x + column, yy + (row * row), xx + (column * column), xy + (row * column));
        }

        int count = pixels.Length;
        (y, x) = (y / count, x / count);

        // A pixel is a square, whose own variance is 1/12.
        (yy, xx, xy) = ((yy / count) - (y * y) + (1.0 / 12), (xx / count) - (x * x) + (1.0 / 12), (xy / count) - (y * x));
        double mean = (yy + xx) / 2, spread = double.Hypot((yy - xx) / 2, xy);
        return new(y, x, Math.Sqrt(mean + spread), Math.Sqrt(mean - spread));
    }
}
