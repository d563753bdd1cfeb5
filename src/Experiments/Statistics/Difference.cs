namespace AstroBeats.Experiments;

/// <summary>The paper's comparison of two groups: the t-test if Shapiro-Wilk finds both normal, else Mann-Whitney.</summary>
internal sealed class Difference(Sample a, Sample b)
{
    public const double Significance = 0.05;

    public TestResult NormalityOfFirst { get; } = ShapiroWilk.Test(a);

    public TestResult NormalityOfSecond { get; } = ShapiroWilk.Test(b);

    /// <summary>False too when a group is too small or too uniform to tell.</summary>
    public bool AreNormal => NormalityOfFirst.P >= Significance && NormalityOfSecond.P >= Significance;

    public string TestName => AreNormal ? "t-test" : "Mann-Whitney";

    /// <summary>The chosen test of central tendency. One movie is no sample, so it needs two in each group.</summary>
    public TestResult Centre =>
        Math.Min(a.Count, b.Count) < 2 ? TestResult.None : AreNormal ? NormalTests.Student(a, b) : MannWhitney.Test(a, b);

    public TestResult Welch => AreNormal ? NormalTests.Welch(a, b) : TestResult.None;

    public TestResult Variance => NormalTests.F(a, b);

    /// <summary>Holm's step-down correction of p-values for being several. NaN stays NaN, and is not counted.</summary>
    public static double[] Holm(IReadOnlyList<double> p)
    {
        double[] adjusted = [.. p];
        int[] order = [.. Enumerable.Range(0, p.Count).Where(i => !double.IsNaN(p[i])).OrderBy(i => p[i])];
        double highest = 0;
        for (int rank = 0; rank < order.Length; rank++)
        {
            adjusted[order[rank]] = highest = Math.Clamp(p[order[rank]] * (order.Length - rank), highest, 1);
        }

        return adjusted;
    }
}
