using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace AstroBeats.Experiments;

/// <summary>The Shapiro-Wilk test of normality, with the approximations of Royston (1995), algorithm AS R94.</summary>
internal static class ShapiroWilk
{
    private const int MostForSmallSample = 11;

    // Royston's polynomials, lowest power first. These two correct the outermost weights, in 1 / √n.
    private static readonly double[] FirstWeight = [0, 0.221157, -0.147981, -2.071190, 4.434685, -2.706056];
    private static readonly double[] SecondWeight = [0, 0.042981, -0.293762, -1.752461, 5.682633, -3.582633];

    // The mean and the log deviation of the transformed W: in n for a small sample, and in log n for a large one.
    private static readonly double[] SmallLimit = [-2.273, 0.459];
    private static readonly double[] SmallMean = [0.5440, -0.39978, 0.025054, -0.0006714];
    private static readonly double[] SmallDeviation = [1.3822, -0.77857, 0.062767, -0.0020322];
    private static readonly double[] LargeMean = [-1.5861, -0.31082, -0.083751, 0.0038915];
    private static readonly double[] LargeDeviation = [-0.4803, -0.082676, 0.0030302];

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

        // Blom's approximation of the expected order statistics.
        double[] scores = [.. Enumerable.Range(1, n / 2).Select(rank => -Normal.InvCDF(0, 1, (rank - 0.375) / (n + 0.25)))];
        double total = 2 * scores.Sum(score => score * score);
        double Corrected(int index, double[] polynomial) =>
            (scores[index] / Math.Sqrt(total)) + Polynomial.Evaluate(1 / Math.Sqrt(n), polynomial);
        double[] outer = n > 5 ? [Corrected(0, FirstWeight), Corrected(1, SecondWeight)] : [Corrected(0, FirstWeight)];

        // The inner weights are scaled so that all the squares sum to 1.
        double innerScores = total - (2 * scores.Take(outer.Length).Sum(score => score * score));
        double scale = Math.Sqrt((1 - (2 * outer.Sum(weight => weight * weight))) / innerScores);
        return [.. outer, .. scores.Skip(outer.Length).Select(score => score * scale)];
    }

    private static double Significance(double w, int n)
    {
        if (n == 3)
        {
            return Math.Clamp(6 / Math.PI * (Math.Asin(Math.Sqrt(w)) - (Math.PI / 3)), 0, 1);
        }

        double y = Math.Log(1 - w);
        if (n > MostForSmallSample)
        {
            return Above(y, Polynomial.Evaluate(Math.Log(n), LargeMean), Polynomial.Evaluate(Math.Log(n), LargeDeviation));
        }

        double limit = Polynomial.Evaluate(n, SmallLimit);
        return y >= limit
            ? 0
            : Above(-Math.Log(limit - y), Polynomial.Evaluate(n, SmallMean), Polynomial.Evaluate(n, SmallDeviation));
    }

    private static double Above(double value, double mean, double logDeviation) =>
        Normal.CDF(0, 1, (mean - value) / Math.Exp(logDeviation));
}
