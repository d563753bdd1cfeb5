using AstroBeats.Reports;

namespace AstroBeats.Experiments;

/// <summary>A figure that each movie gives.</summary>
/// <param name="Column">Its name in the tables.</param>
/// <param name="Label">Its name for people.</param>
internal sealed record Measure(string Column, string Label)
{
    /// <summary>Whether it lies between 0 and 1.</summary>
    public bool IsShare { get; init; }

    /// <summary>Whether the groups are tested for a difference in it, and it has a box plot.</summary>
    public bool IsTested { get; init; } = true;

    public string Format(double value) => IsShare ? TextTable.Share(value) : TextTable.Number(value);
}

/// <summary>One movie's figures under one recipe or condition, by column.</summary>
internal sealed record Observation(string Group, string Movie, IReadOnlyDictionary<string, double> Values)
{
    public double this[Measure measure] => Values.GetValueOrDefault(measure.Column, double.NaN);
}

/// <summary>Groups of movies side by side, with the movie as the unit of every statistic.</summary>
internal sealed class Comparison
{
    private const int FewestForNormality = 4;

    private readonly string groupColumn;
    private readonly IReadOnlyList<Observation> observations;
    private readonly Test[] tests;

    /// <param name="groupColumn">What a group is: "recipe" or "group".</param>
    /// <param name="measures">Those that no movie gives are dropped.</param>
    /// <param name="observations">The groups keep the order in which they first appear.</param>
    public Comparison(string groupColumn, IEnumerable<Measure> measures, IReadOnlyList<Observation> observations)
    {
        this.groupColumn = groupColumn;
        this.observations = observations;
        Groups = [.. observations.Select(observation => observation.Group).Distinct()];
        Measures = [.. measures.Where(measure => observations.Any(observation => double.IsFinite(observation[measure])))];
        tests =
        [
            .. from measure in Measures
               where measure.IsTested
               from first in Groups.Index()
               from second in Groups.Skip(first.Index + 1)
               let difference = new Difference(SampleOf(first.Item, measure), SampleOf(second, measure))
               select new Test(measure, first.Item, second, difference),
        ];
        double[] adjusted = Corrections.Holm([.. tests.Select(test => test.Difference.Centre.P)]);
        tests = [.. tests.Select((test, index) => test with { HolmP = adjusted[index] })];
    }

    public IReadOnlyList<string> Groups { get; }

    public IReadOnlyList<Measure> Measures { get; }

    public Table MovieTable => new(
        [groupColumn, "movie", .. Measures.Select(measure => measure.Column)],
        observations.Select(row => (object?[])[row.Group, row.Movie, .. Measures.Select(measure => row[measure])]));

    public Table SummaryTable => new(
        ["measure", groupColumn, "movies", "mean", "sd", "median"],
        from measure in Measures
        from name in Groups
        let sample = SampleOf(name, measure)
        select new object?[] { measure.Column, name, sample.Count, sample.Mean, sample.Deviation, sample.Median });

    public Table TestTable => new(
        ["measure", "a", "b", "shapiro_p_a", "shapiro_p_b", "test", "statistic", "p", "p_holm", "welch_p", "f", "f_p"],
        from test in tests
        let d = test.Difference
        select new object?[]
        {
            test.Measure.Column, test.A, test.B, d.NormalityOfFirst.P, d.NormalityOfSecond.P, d.TestName,
            d.Centre.Statistic, d.Centre.P, test.HolmP, d.Welch.P, d.Variance.Statistic, d.Variance.P,
        });

    /// <summary>The paper's table, with its header: a column for each group, and each cell a mean ± standard deviation.</summary>
    public IReadOnlyList<string[]> Overview =>
    [
        ["", .. Groups],
        ["Movies", .. Groups.Select(name => $"{SizeOf(name)}")],
        .. Measures.Select(measure => (string[])[measure.Label, .. Groups.Select(name => Cell(name, measure))]),
    ];

    /// <summary>The tests that could be made, for people, with their header.</summary>
    public IReadOnlyList<string[]> Verdicts =>
    [
        ["Measure", "Between", "Test", "p", "p, Holm", "p, variances"],
        .. tests.Where(test => double.IsFinite(test.HolmP)).Select(test => (string[])
        [
            test.Measure.Label, $"{test.A} and {test.B}", test.Difference.TestName,
            TextTable.P(test.Difference.Centre.P), TextTable.P(test.HolmP), TextTable.P(test.Difference.Variance.P),
        ]),
    ];

    public IEnumerable<BoxPlot> BoxPlots => Measures.Where(measure => measure.IsTested).Select(measure =>
        new BoxPlot(measure.Label, [.. Groups.Select(name => SampleOf(name, measure).Sorted)], measure.IsShare));

    public IEnumerable<string> Warnings =>
        Groups.Count > 1 && observations.CountBy(observation => observation.Group).Any(group => group.Value < FewestForNormality)
        ? [$"With fewer than {FewestForNormality} movies in a group, normality is hard to judge and the tests have little power."]
        : [];

    public string ToText() => TextTable.Format(Overview) + (Verdicts.Count > 1 ? "\n" + TextTable.Format(Verdicts, 3) : "");

    private int SizeOf(string group) => observations.Count(observation => observation.Group == group);

    private string Cell(string group, Measure measure)
    {
        Sample sample = SampleOf(group, measure);
        return measure.Format(sample.Mean)
            + (sample.Count > 1 ? $" ± {measure.Format(sample.Deviation)}" : "")
            + (sample.Count > 0 && sample.Count < SizeOf(group) ? $" (n = {sample.Count})" : "");
    }

    private Sample SampleOf(string group, Measure measure) =>
        Sample.Of(observations.Where(observation => observation.Group == group).Select(observation => observation[measure]));

    private sealed record Test(Measure Measure, string A, string B, Difference Difference, double HolmP = double.NaN);
}
