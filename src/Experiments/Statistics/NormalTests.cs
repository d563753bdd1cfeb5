using MathNet.Numerics;

namespace AstroBeats.Experiments;

/// <summary>A test's statistic and two-sided p-value.</summary>
internal readonly record struct TestResult(double Statistic, double P)
{
    /// <summary>The samples are too small or too uniform for the test.</summary>
    public static TestResult None => new(double.NaN, double.NaN);
}

/// <summary>Two-sided tests of two independent samples that are assumed to be normal.</summary>
internal static class NormalTests
{
    /// <summary>Student's t-test of the means, with a pooled variance.</summary>
    public static TestResult Student(Sample a, Sample b)
    {
        double freedom = a.Count + b.Count - 2;
        double pooled = (((a.Count - 1) * a.Variance) + ((b.Count - 1) * b.Variance)) / freedom;
        return T(a.Mean - b.Mean, pooled * ((1.0 / a.Count) + (1.0 / b.Count)), freedom);
    }

    /// <summary>Welch's t-test of the means, which allows the variances to differ.</summary>
    public static TestResult Welch(Sample a, Sample b)
    {
        double first = a.Variance / a.Count;
        double second = b.Variance / b.Count;
        double both = first + second;
        double freedom = both * both / ((first * first / (a.Count - 1)) + (second * second / (b.Count - 1)));
        return T(a.Mean - b.Mean, both, freedom);
    }

    /// <summary>The F-test of the variances.</summary>
    public static TestResult F(Sample a, Sample b)
    {
        if (!(a.Variance > 0 && b.Variance > 0))
        {
            return TestResult.None;
        }

        double ratio = a.Variance / b.Variance;
        double m = a.Count - 1;
        double n = b.Count - 1;
        double below = SpecialFunctions.BetaRegularized(m / 2, n / 2, m * ratio / ((m * ratio) + n));
        double above = SpecialFunctions.BetaRegularized(n / 2, m / 2, n / ((m * ratio) + n));
        return new TestResult(ratio, Math.Min(1, 2 * Math.Min(below, above)));
    }

    private static TestResult T(double difference, double variance, double freedom)
    {
        double t = difference / Math.Sqrt(variance);
        return variance > 0 ? new TestResult(t, Estimate.PValueOf(t, freedom)) : TestResult.None;
    }
}
