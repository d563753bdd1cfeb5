using MathNet.Numerics.Distributions;

namespace AstroBeats.Experiments;

/// <summary>The two-sided Mann-Whitney test. Like SciPy, it is exact when a group has at most 8 values and none are tied.</summary>
internal static class MannWhitney
{
    /// <summary>The first sample's U, and its p-value.</summary>
    public static TestResult Test(Sample a, Sample b)
    {
        if (a.Count == 0 || b.Count == 0)
        {
            return TestResult.None;
        }

        double pairs = (double)a.Count * b.Count, n = a.Count + b.Count, u = 0, ties = 0, smaller = 0;
        var values = a.Sorted.Select(value => (value, first: true)).Concat(b.Sorted.Select(value => (value, first: false)));
        foreach (var equal in values.GroupBy(entry => entry.value).OrderBy(group => group.Key))
        {
            double count = equal.Count(), inFirst = equal.Count(entry => entry.first), inSecond = count - inFirst;
            u += inFirst * (smaller + (inSecond / 2));
            smaller += inSecond;
            ties += (count * count * count) - count;
        }

        double lower = Math.Min(u, pairs - u), deviation = Math.Sqrt(pairs / 12 * (n + 1 - (ties / (n * (n - 1)))));
        double tail = ties == 0 && Math.Min(a.Count, b.Count) <= 8
            ? ExactTail((int)lower, Math.Min(a.Count, b.Count), Math.Max(a.Count, b.Count))
            : deviation > 0 ? Normal.CDF(0, 1, (lower + 0.5 - (pairs / 2)) / deviation) : 1;
        return new TestResult(u, Math.Min(1, 2 * tail));
    }

    // The orderings with each U are the coefficients of a Gaussian binomial: the product of (1 − q^(n+i)) / (1 − q^i).
    private static double ExactTail(int u, int m, int n)
    {
        double[] counts = new double[u + 1];
        double orderings = counts[0] = 1;
        for (int i = 1; i <= m; i++)
        {
            for (int k = u; k >= n + i; k--)
            {
                counts[k] -= counts[k - n - i];
            }

            for (int k = i; k <= u; k++)
            {
                counts[k] += counts[k - i];
            }

            orderings *= (double)(n + i) / i;
        }

        return counts.Sum() / orderings;
    }
}
