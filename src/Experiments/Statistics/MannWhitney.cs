using MathNet.Numerics.Distributions;

namespace AstroBeats.Experiments;

/// <summary>The two-sided Mann-Whitney test. Like SciPy, it is exact when a group is small and no values are tied.</summary>
internal static class MannWhitney
{
    private const int MostForExact = 8;

    /// <summary>The first sample's U, and its p-value.</summary>
    public static TestResult Test(Sample a, Sample b)
    {
        if (a.Count == 0 || b.Count == 0)
        {
            return TestResult.None;
        }

        var (u, ties) = Rank(a, b);
        double pairs = (double)a.Count * b.Count;
        double lower = Math.Min(u, pairs - u);
        int smaller = Math.Min(a.Count, b.Count);
        double tail = ties == 0 && smaller <= MostForExact
            ? ExactTail((int)lower, smaller, Math.Max(a.Count, b.Count))
            : NormalTail(lower, pairs, a.Count + b.Count, ties);
        return new TestResult(u, Math.Min(1, 2 * tail));
    }

    // U counts the pairs that the first sample wins, and half of those tied. Each run of t equal values adds t³ − t to the ties.
    private static (double U, double Ties) Rank(Sample a, Sample b)
    {
        double u = 0;
        double ties = 0;
        double passed = 0;
        var values = a.Sorted.Select(value => (value, first: true)).Concat(b.Sorted.Select(value => (value, first: false)));
        foreach (var equal in values.GroupBy(entry => entry.value).OrderBy(group => group.Key))
        {
            double count = equal.Count();
            double inFirst = equal.Count(entry => entry.first);
            double inSecond = count - inFirst;
            u += inFirst * (passed + (inSecond / 2));
            passed += inSecond;
            ties += (count * count * count) - count;
        }

        return (u, ties);
    }

    // The normal approximation, corrected for ties and for continuity.
    private static double NormalTail(double u, double pairs, double n, double ties)
    {
        double deviation = Math.Sqrt(pairs / 12 * (n + 1 - (ties / (n * (n - 1)))));
        return deviation > 0 ? Normal.CDF(0, 1, (u + 0.5 - (pairs / 2)) / deviation) : 1;
    }

    // The orderings with each U are the coefficients of a Gaussian binomial: the product of (1 − q^(n+i)) / (1 − q^i).
    private static double ExactTail(int u, int m, int n)
    {
        double[] counts = new double[u + 1];
        counts[0] = 1;
        double orderings = 1;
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
