namespace AstroBeats.Analysis.Tests;

/// <summary>Slow and obvious versions of what the product does quickly.</summary>
internal static class Plain
{
    public static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
    }

    public static int Mirror(int index, int length)
    {
        while (index < 0 || index >= length)
        {
            index = index < 0 ? -index - 1 : (2 * length) - 1 - index;
        }

        return index;
    }

    public static double[] Convolve(double[] image, int height, int width, double[] weights) =>
    [
        .. from y in Enumerable.Range(0, height)
           from x in Enumerable.Range(0, width)
           select (from i in Enumerable.Range(0, weights.Length)
                   from j in Enumerable.Range(0, weights.Length)
                   select weights[i] * weights[j]
                       * image[(Mirror(y + i - (weights.Length / 2), height) * width)
                           + Mirror(x + j - (weights.Length / 2), width)]).Sum(),
    ];

    /// <summary>A round Gaussian with a peak of 1.</summary>
    public static double Spot(double dy, double dx, double sigma) => Math.Exp(-((dy * dy) + (dx * dx)) / (2 * sigma * sigma));

    /// <summary>A rise and decay with a peak of 1, this many frames after its onset.</summary>
    public static double Flash(double frames, double rise = 0.7, double decay = 2.5)
    {
        double Curve(double t) => t <= 0 ? 0 : (1 - Math.Exp(-t / rise)) * Math.Exp(-t / decay);
        return Curve(frames) / Curve(rise * Math.Log(1 + (decay / rise)));
    }
}
