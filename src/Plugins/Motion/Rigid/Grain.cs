namespace AstroBeats.Plugins;

/// <summary>
/// Finds the direction in which an image has no lasting structure, as along one straight dendrite. Nothing shows a shift
/// that way, and a fit would follow the reference's noise.
/// </summary>
internal static class Grain
{
    // The squared slopes along the grain add up to less than this share of those across it.
    private const double Faint = 0.01;

    /// <summary>The direction across the grain, of length 1; null when there is structure every way, or none.</summary>
    /// <param name="first">An image of the specimen.</param>
    /// <param name="second">Another, from other frames. Noise cancels in the products of their slopes.</param>
    /// <param name="field">Their size.</param>
    public static Shift? Across(float[] first, float[] second, Region field)
    {
        float[] a = Filter.Smooth(first, field.Height, field.Width, Template.Blur);
        float[] b = Filter.Smooth(second, field.Height, field.Width, Template.Blur);
        int width = field.Width;
        double down = 0;
        double right = 0;
        double both = 0;
        for (int y = 1; y < field.Height - 1; y++)
        {
            for (int i = (y * width) + 1; i < ((y + 1) * width) - 1; i++)
            {
                double downA = a[i + width] - a[i - width];
                double downB = b[i + width] - b[i - width];
                double rightA = a[i + 1] - a[i - 1];
                double rightB = b[i + 1] - b[i - 1];
                down += downA * downB;
                right += rightA * rightB;
                both += ((downA * rightB) + (rightA * downB)) / 2;
            }
        }

        // The sums form the structure tensor, whose eigenvalues are its mean plus and minus this spread.
        double mean = (down + right) / 2;
        double spread = double.Hypot((down - right) / 2, both);
        double angle = Math.Atan2(2 * both, down - right) / 2;
        return mean > 0 && mean - spread < Faint * (mean + spread) ? new Shift(Math.Cos(angle), Math.Sin(angle)) : null;
    }

    /// <summary>An estimate without its part along the grain.</summary>
    public static Estimate? Project(Estimate? estimate, Shift across)
    {
        if (estimate is null)
        {
            return null;
        }

        double distance = (estimate.Y * across.Y) + (estimate.X * across.X);
        return estimate with { Y = distance * across.Y, X = distance * across.X };
    }
}
