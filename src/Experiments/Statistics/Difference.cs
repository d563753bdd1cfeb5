namespace AstroBeats.Experiments;

/// <summary>The paper's comparison of two groups: the t-test if Shapiro-Wilk finds both normal, else Mann-Whitney.</summary>
internal sealed class Difference(Sample a, Sample b)
{
    public TestResult NormalityOfFirst { get; } = ShapiroWilk.Test(a);

    public TestResult NormalityOfSecond { get; } = ShapiroWilk.Test(b);

    /// <summary>False too when a group is too small or too uniform to tell.</summary>
    public bool AreNormal => Math.Min(NormalityOfFirst.P, NormalityOfSecond.P) >= Corrections.Significance;

    public string TestName => AreNormal ? "t-test" : "Mann-Whitney";

    /// <summary>The chosen test of central tendency. One movie is no sample, so it needs two in each group.</summary>
    public TestResult Centre => Math.Min(a.Count, b.Count) switch
    {
        < 2 => TestResult.None,
        _ when AreNormal => NormalTests.Student(a, b),
        _ => MannWhitney.Test(a, b),
    };

    public TestResult Welch => AreNormal ? NormalTests.Welch(a, b) : TestResult.None;

    public TestResult Variance => NormalTests.F(a, b);
}
