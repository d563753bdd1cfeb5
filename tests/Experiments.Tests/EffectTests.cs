using System.Text.Json;

namespace AstroBeats.Experiments.Tests;

public class EffectTests
{
    // Each case is fitted from its rows in the textbook way. Unbalanced ones get HC2 errors and Bell and McCaffrey's freedom.
    private const string Statsmodels = """
        import json, sys
        import numpy as np, pandas as pd
        import statsmodels.formula.api as smf
        from scipy import stats
        answers = []
        for case in json.load(open(sys.argv[1])):
            rows = pd.DataFrame(case["rows"])
            logs = np.log(rows.pivot(index=["subject", "group", "batch"], columns="phase", values="value"))
            data = (logs.iloc[:, -1] - (logs.iloc[:, 0] if logs.shape[1] > 1 else 0)).rename("y").reset_index()
            if case["byBatch"]:
                data = data.groupby(["group", "batch"], as_index=False).y.mean()
            model = smf.ols(case["formula"], data)
            name = "group[T.B]" if "group" in case["formula"] else "Intercept"
            fit = model.fit()
            error, freedom = fit.bse[name], fit.df_resid
            if not case["balanced"]:
                error = fit.HC2_se[name]
                inverse = np.linalg.pinv(model.exog)
                residual = np.eye(len(data)) - model.exog @ inverse
                spread = residual * (inverse[model.exog_names.index(name)] / np.sqrt(np.diag(residual)))
                eigenvalues = np.linalg.eigvalsh(spread.T @ spread)
                freedom = eigenvalues.sum() ** 2 / (eigenvalues ** 2).sum()
            low, high = stats.t.interval(0.95, freedom, fit.params[name], error)
            answers.append([*np.exp([fit.params[name], low, high]), 2 * stats.t.sf(abs(fit.params[name]) / error, freedom)])
        print(json.dumps(answers))
        """;

    [SkippableFact]
    public void Every_design_agrees_with_statsmodels()
    {
        string python = Tools.Python("statsmodels", "pandas");
        (string Batches, int Phases, string Formula, bool Balanced, bool ByBatch)[] cases =
        [
            ("AAAAAA", 2, "y ~ 1", true, false),
            ("AAAABBBB", 1, "y ~ group", true, false),
            ("AAABBBBBBB", 1, "y ~ group", false, false),
            ("AABB AABB AABB", 1, "y ~ group + batch", true, false),
            ("AABB AABB AABB", 2, "y ~ group + batch", true, false),
            ("AB AB AB AB", 2, "y ~ group + batch", true, false),
            ("AAAB ABB AABB AB BB", 2, "y ~ group + batch", false, false),
            ("AAA AA AAAA BBB BB BBB", 2, "y ~ group", true, true),
            ("AAA AA AAAA AA BBB BB", 1, "y ~ group", false, true),
        ];
        var random = new Random(5);
        var ours = new List<Effect>();
        var inputs = new List<object>();
        foreach (var (batches, phases, formula, balanced, byBatch) in cases)
        {
            Design design = MadeDesigns.Of(batches, phases);
            Variable rate = MadeDesigns.Draw(design, 1.5, random).Rate;
            ours.Add(EffectFit.Fit(design, rate, Contrast.Of(design).Last()));
            var rows = design.Rows.Select(row => new
            {
                subject = row.Subject,
                @group = row.Group,
                batch = row.Batch,
                phase = row.Phase,
                value = rate.Readings[(row.Subject, row.Phase)].Analysed,
            });
            inputs.Add(new { rows, formula, balanced, byBatch });
        }

        using var folder = new TempFolder();
        string input = folder.Write("cases.json", JsonSerializer.Serialize(inputs));
        double[][] theirs =
            JsonSerializer.Deserialize<double[][]>(Tools.Run(python, ["-c", Statsmodels, input]).Succeeded().Output);
        Assert.Equal(cases.Length, theirs.Length);
        foreach (var (effect, expected) in ours.Zip(theirs))
        {
            Assert.Equal(expected, [effect.Ratio, effect.Low, effect.High, effect.P], (a, b) => Math.Abs((a / b) - 1) < 1e-6);
        }
    }

    [Fact]
    public void Each_term_is_the_later_level_over_the_first()
    {
        // A goes from 2 to 3 on average, and B from 4 to 18.
        Design design = MadeDesigns.Of("AABB", 2);
        Effect[] effects = EffectFit.All(design, [Values(design, 1, 1, 4, 9, 2, 12, 8, 27)], "value");
        Assert.Equal(["group", "phase", "group:phase"], effects.Select(effect => effect.Contrast.Term));
        Assert.Equal([2, 1.5, 3], effects.Select(effect => Math.Round(effect.Ratio, 9)));
        Assert.Equal(["B / A, in p0", "p1 / p0, in A", "p1 / p0, B / A"], effects.Select(effect => effect.Contrast.Label));
    }

    [Fact]
    public void Rates_are_over_their_own_observed_time()
    {
        Design design = MadeDesigns.Of("AA", 2);
        Variable rate = Rates(design, (199, 2), (199, 1), (399, 4), (99, 0.5));
        Assert.Equal(
            Math.Sqrt(2 * (99.5 / 0.5) / (399.5 / 4)), EffectFit.Fit(design, rate, Contrast.Of(design).Single()).Ratio, 9);
    }

    [Fact]
    public void A_silenced_cell_counts_and_one_that_was_always_silent_does_not()
    {
        Design design = MadeDesigns.Of("AAAA", 2);
        Effect effect =
            EffectFit.All(design, [Rates(design, (40, 1), (0, 1), (30, 1), (0, 1), (50, 1), (1, 1), (0, 1), (0, 9))], "rate")[0];
        Assert.Equal([3], effect.Units);
        Assert.InRange(effect.High, 0, 0.1);
        Assert.Contains("few events", effect.Note);
    }

    [Fact]
    public void Empty_recordings_of_different_lengths_are_no_effect()
    {
        Design design = MadeDesigns.Of("AAABBB", 1);
        Effect effect = EffectFit.All(design, [Rates(design, (0, 1), (0, 1.1), (0, 1), (0, 9), (0, 9), (1, 9))], "rate")[0];
        Assert.Equal((double.NaN, "too few events"), (effect.Ratio, effect.Note));
    }

    [Fact]
    public void A_measure_that_reaches_zero_has_no_ratio()
    {
        Design design = MadeDesigns.Of("AAABBB", 1);
        Effect effect = EffectFit.All(design, [Values(design, 0, 1, 2, 3, 4, 5)], "value")[0];
        Assert.Equal(double.NaN, effect.P);
        Assert.Contains("not above 0", effect.Note);
    }

    [Fact]
    public void Only_the_secondary_measures_are_corrected()
    {
        Design design = MadeDesigns.Of("AAABBB", 1);
        Variable[] variables = [.. "abc".Select(name => Values(design, 1, 2, 3, 5, 6, 9) with { Column = $"{name}" })];
        Effect[] effects = EffectFit.All(design, variables, "b");
        Assert.Equal(["b", "a", "c"], effects.Select(effect => effect.Variable.Column));
        Assert.Equal([1, 2, 2], effects.Select(effect => effect.CorrectedP / effect.P));
    }

    [Theory]
    [InlineData("AAAA BBBB", "rests on 1 batch in a group")]
    [InlineData("AA AA BB BB", "rests on 2 batches in a group")]
    [InlineData("AAAABBBB", "may be anywhere from")]
    public void A_design_that_is_too_small_says_so(string batches, string expected)
    {
        Design design = MadeDesigns.Of(batches, 1);
        Effect[] effects = EffectFit.All(design, [Values(design, 1, 2, 3, 9, 1, 2, 5, 7)], "value");
        Assert.Contains(expected, Assert.Single(EffectDoubts.OfSize(design, effects)));
        Assert.Equal(batches != "AAAA BBBB", double.IsFinite(effects[0].P));
    }

    [Fact]
    public void Batches_that_respond_differently_are_pointed_out()
    {
        Design design = MadeDesigns.Of("AA AA", 2);
        Assert.Contains(
            "differs between batches", EffectDoubts.OfBatches(design, Values(design, 1, 1, 1, 1.1, 1, 3, 1, 3.1)).Single());
        Assert.Empty(EffectDoubts.OfBatches(design, Values(design, 1, 1, 1, 3, 1, 1.1, 1, 3.1)));
    }

    [Fact]
    public void The_corrections_match_hand_worked_cases()
    {
        double[] p = [0.04, double.NaN, 0.01, 0.03, 0.5];
        Assert.Equal([0.09, double.NaN, 0.04, 0.09, 0.5], Corrections.Holm(p).Select(value => Math.Round(value, 9)));
        Assert.Equal(
            [0.0533, double.NaN, 0.04, 0.0533, 0.5], Corrections.FalseDiscovery(p).Select(value => Math.Round(value, 4)));
    }

    private static Variable Values(Design design, params double[] values) =>
        new("value", "Value", ByRow(design, values.Select(value => Reading.Median(Sample.Of([value])))));

    private static Variable Rates(Design design, params (int Events, double Minutes)[] counts) =>
        new("rate", "Rate", ByRow(design, counts.Select(count => Reading.Rate(count.Events, count.Minutes)))) { IsRate = true };

    private static Dictionary<(string, string), Reading> ByRow(Design design, IEnumerable<Reading> readings) =>
        design.Rows.Select(row => (row.Subject, row.Phase)).Zip(readings).ToDictionary();
}
