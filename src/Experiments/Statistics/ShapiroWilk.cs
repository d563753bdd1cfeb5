using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace AstroBeats.Experiments;

/// <summary>The Shapiro-Wilk test of normality, with the approximations of Royston (1995), algorithm AS R94.</summary>
internal static class ShapiroWilk
{
    /// <summary>W and its p-value; NaN for fewer than three values, or when all are the same.</summary>
    public static TestResult Test(Sample sample)
    {
        int n = sample.Count;
        if (n < 3 || sample.Variance == 0)
        {
            return TestResult.None;
        }

        double slope = Weights(n).Select((weight, i) => weight * (sample.Sorted[n - 1 - i] - sample.Sorted[i])).Sum();
        double w = Math.Min(1, slope * slope / (sample.Variance * (n - 1)));
        return new TestResult(w, Significance(w, n));
    }

    // The weights of the upper half, from the greatest value inwards; the lower half's are their negatives.
    private static double[] Weights(int n)
    {
        if (n == 3)
        {
            return [Math.Sqrt(0.5)];
        }

        double[] scores = [.. Enumerable.Range(1, n / 2).Select(rank => -Normal.InvCDF(0, 1, (rank - 0.375) / (n + 0.25)))];
        double total = 2 * scores.Sum(score => score * score), u = 1 / Math.Sqrt(n);
        double[] outer =
        [
            (scores[0] / Math.Sqrt(total)) + Polynomial.Evaluate(u, 0, 0.221157, -0.147981, -2.071190, 4.434685, -2.706056),
            (scores[1] / Math.Sqrt(total)) + Polynomial.Evaluate(u, 0, 0.042981, -0.293762, -1.752461, 5.682633, -3.582633),
        ];
        outer = n > 5 ? outer : outer[..1];
        double scale = Math.Sqrt((1 - (2 * outer.Sum(a => a * a))) / (total - (2 * scores.Take(outer.Length).Sum(m => m * m))));
        return [.. outer, .. scores.Skip(outer.Length).Select(score => score * scale)];
    }

    private static double Significance(double w, int n)
    {
        if (n == 3)
        {
            return Math.Clamp(6 / Math.PI * (Math.Asin(Math.Sqrt(w)) - (Math.PI / 3)), 0, 1);
        }

        double y = Math.Log(1 - w);
        if (n > 11)
        {
            return Above(
                y,
                Polynomial.Evaluate(Math.Log(n), -1.5861, -0.31082, -0.083751, 0.0038915),
                Polynomial.Evaluate(Math.Log(n), -0.4803, -0.082676, 0.0030302));
        }

        double limit = -2.273 + (0.459 * n);
        return y >= limit ? 0 : Above(
            -Math.Log(limit - y),
            Polynomial.Evaluate(n, 0.5440, -0.39978, 0.025054, -0.0006714),
            Polynomial.Evaluate(n, 1.3822, -0.77857, 0.062767, -0.0020322));
    }

    private static double Above(double value, double mean, double logDeviation) =>
        Normal.CDF(0, 1, (mean - value) / Math.Exp(logDeviation));
}
