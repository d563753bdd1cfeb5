using System.Text.Json;

namespace AstroBeats.Experiments.Tests;

public class StatisticsTests
{
    private const string SciPy = """
        import json, sys
        import numpy as np
        from scipy import stats
        rows = []
        for a, b in json.load(open(sys.argv[1])):
            ratio = np.var(a, ddof=1) / np.var(b, ddof=1)
            f = stats.f(len(a) - 1, len(b) - 1)
            tests = [stats.shapiro(a), stats.ttest_ind(a, b), stats.ttest_ind(a, b, equal_var=False),
                     stats.mannwhitneyu(a, b), (ratio, 2 * min(f.cdf(ratio), f.sf(ratio)))]
            rows.append([[float(value) for value in test] for test in tests])
        print(json.dumps(rows))
        """;

    private static readonly Sample High = Sample.Of([0.81, 0.92, 0.77, 0.85, 0.88, 0.79, 0.9]);

    [SkippableFact]
    public void Every_test_agrees_with_SciPy()
    {
        string python = Tools.Python("scipy");
        var random = new Random(3);
        double[] Draw(int count, int shape) => [.. Enumerable.Range(0, count).Select(i => shape switch
        {
            0 => random.Gaussian(1),
            1 => Math.Exp(random.Gaussian(1)),
            _ => i < 2 ? i : random.Next(5),
        })];
        int[] sizes = [3, 4, 5, 6, 8, 9, 11, 12, 20, 60];
        double[][][] cases =
            [.. from m in sizes.Append(500) from n in sizes from shape in Enumerable.Range(0, 3)
                where m < 100 || n > 8
                select new[] { Draw(m, shape), Draw(n, random.Next(3)) }];
        using var folder = new TempFolder();
        string input = folder.Write("cases.json", JsonSerializer.Serialize(cases));
        double[][][] expected =
            JsonSerializer.Deserialize<double[][][]>(Tools.Run(python, ["-c", SciPy, input]).Succeeded().Output);

        foreach (var (pair, answers) in cases.Zip(expected))
        {
            var (a, b) = (Sample.Of(pair[0]), Sample.Of(pair[1]));

            // SciPy before 1.12 computes Shapiro-Wilk in single precision.
            Assert.Equal(answers[0][0], ShapiroWilk.Test(a).Statistic, 1e-5);
            Assert.Equal(answers[0][1], ShapiroWilk.Test(a).P, 2e-3);
            TestResult[] ours = [NormalTests.Student(a, b), NormalTests.Welch(a, b), MannWhitney.Test(a, b), NormalTests.F(a, b)];
            foreach (var (result, answer) in ours.Zip(answers.Skip(1)))
            {
                Assert.Equal(answer[0], result.Statistic, 1e-9 * (1 + Math.Abs(answer[0])));
                Assert.Equal(1, result.P / answer[1], 1e-7);
            }
        }
    }

    [Fact]
    public void Normal_groups_get_the_t_test()
    {
        var difference = new Difference(High, Sample.Of([0.52, 0.61, 0.48, 0.75, 0.66, 0.58]));
        Assert.Equal("t-test", difference.TestName);
        Assert.Equal(0.68254, difference.NormalityOfFirst.P, 1e-4);
        Assert.Equal(0.000148416104, difference.Centre.P, 1e-12);
    }

    [Fact]
    public void A_skewed_group_gets_Mann_Whitney()
    {
        var difference = new Difference(High, Sample.Of([1, 1.1, 1.2, 1.1, 1.3, 9]));
        Assert.Equal("Mann-Whitney", difference.TestName);
        Assert.Equal(0.003361339475, difference.Centre.P, 1e-12);
    }

    [Fact]
    public void Groups_that_cannot_be_tested_give_no_false_certainty()
    {
        Sample same = Sample.Of([0.1, 0.1, 0.1, double.NaN]);
        Assert.Equal(1, new Difference(same, same).Centre.P);
        Assert.Equal(double.NaN, new Difference(same, High).Variance.P);
        Assert.Equal(double.NaN, new Difference(Sample.Of([1]), High).Centre.P);
    }

    [Fact]
    public void Holm_steps_down_and_keeps_the_order() =>
        Assert.Equal([0.5, double.NaN, 0.1875, 0.5], Corrections.Holm([0.375, double.NaN, 0.0625, 0.25]));
}
