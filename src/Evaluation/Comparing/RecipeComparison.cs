using System.Diagnostics;
using AstroBeats.Engine;
using AstroBeats.Reports;

namespace AstroBeats.Evaluation;

/// <summary>Scores several recipes on the same annotated movies.</summary>
/// <param name="recipes">By name.</param>
/// <param name="yardstick">Measures volume and brightness for the plot; null to do without it.</param>
/// <param name="study">How to run and score.</param>
internal sealed class RecipeComparison(
    IReadOnlyList<(string Name, Pipeline Pipeline)> recipes,
    Yardstick? yardstick,
    StudyContext study)
{
    private readonly List<Observation> observations = [];
    private readonly List<(string Recipe, string? Kind, double Dice)> overlaps = [];
    private readonly List<(string Recipe, Outcome Outcome, EventPoint Point)> points = [];
    private readonly SortedSet<string> kinds = new(StringComparer.Ordinal);

    /// <summary>Hears of each finished run, with its recipe's and its movie's names, while the recording is open.</summary>
    public Action<string, string, Run, Score>? Scored { get; init; }

    public Comparison Comparison => new(
        "recipe",
        [
            new("precision", "Precision") { IsShare = true },
            new("recall", "Recall") { IsShare = true },
            new("f1", "F1") { IsShare = true },
            new("dice", "Dice") { IsShare = true },
            .. kinds.Select(kind => new Measure(RecallColumn(kind), $"Recall, {kind}") { IsShare = true, IsTested = false }),
            .. Score.StrengthNames.Select(
                bin => new Measure(RecallColumn($"snr {bin}"), $"Recall, SNR {bin}") { IsShare = true, IsTested = false }),
            new("true", "True events") { IsTested = false },
            new("found", "Events found") { IsTested = false },
            new("seconds", "Seconds a movie") { IsTested = false },
            new("ms_per_frame", "Milliseconds a frame") { IsTested = false },
        ],
        observations);

    /// <summary>For each kind, the recall of each movie.</summary>
    public IEnumerable<BoxPlot> RecallPlots =>
        kinds.Select(kind =>
            PlotOf($"Recall, {kind}", name =>
                observations.Where(row => row.Group == name)
                    .Select(row => row.Values.GetValueOrDefault(RecallColumn(kind), double.NaN))));

    /// <summary>For each kind and for all together, the Dice score of each matched event.</summary>
    public IEnumerable<BoxPlot> DicePlots =>
        kinds.Append<string?>(null)
            .Select(kind =>
                PlotOf($"Dice, {kind ?? "all kinds"}", name =>
                    overlaps.Where(row => row.Recipe == name && (kind is null || row.Kind == kind)).Select(row => row.Dice)));

    public IEnumerable<OutcomePlot> OutcomePlots => points.GroupBy(row => row.Recipe).Select(rows =>
    {
        ILookup<Outcome, EventPoint> by = rows.ToLookup(row => row.Outcome, row => row.Point);
        return new OutcomePlot(rows.Key, [.. by[Outcome.Matched]], [.. by[Outcome.False]], [.. by[Outcome.Missed]]);
    });

    /// <summary>
    /// Runs every recipe on a movie. If one fails, the movie counts for none, so that the groups stay comparable.
    /// </summary>
    public void Add(AnnotatedMovie movie, int index, int count)
    {
        using Recording recording = movie.Open();
        GroundTruth truth = Patch.WithStrength(
            study.TruthOf(movie, recording),
            recording.Movie,
            study.Threads,
            study.Cancellation);
        var scores = new List<(string Recipe, Score Score, double Seconds)>();
        foreach (var (name, pipeline) in recipes)
        {
            // A runner of its own, or a recipe would be timed without the stages that it shares with the one before.
            long start = Stopwatch.GetTimestamp();
            Run run = study.Run(new(recording, study.Threads), pipeline, $"{name} on {movie.Name}",
                (index * recipes.Count) + scores.Count, count * recipes.Count);
            double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
            scores.Add((name, Score.Of(truth.Events, run.Result.Events, study.Tolerance), seconds));
            Scored?.Invoke(name, movie.Name, run, scores[^1].Score);
            run.Result.Warnings.Except(recording.Warnings).ToList()
                .ForEach(warning => study.Warn?.Invoke($"{name} on {movie.Name}: {warning}"));
        }

        var marks = scores.SelectMany(row => Marks(row.Score).Select(mark => (row.Recipe, mark.Outcome, mark.At))).ToList();
        Dictionary<Voxel, EventPoint> measured = yardstick?.Measure(recording, marks.Select(mark => mark.At), study) ?? [];
        points.AddRange(
            marks.Where(mark => measured.ContainsKey(mark.At)).Select(mark => (mark.Recipe, mark.Outcome, measured[mark.At])));
        foreach (var (recipe, score, seconds) in scores)
        {
            kinds.UnionWith(score.ByKind.Select(group => group.Name));
            overlaps.AddRange(score.Pairs.Select(pair => (recipe, pair.True.Kind, score.DiceOf(pair))));
            observations.Add(new Observation(recipe, movie.Name, Figures(score, seconds, recording.Movie.Frames)));
        }
    }

    private static string RecallColumn(string group) => $"recall_{UserTable.Key(group)}";

    // A matched event is measured at its true position, so that it has the same place in every recipe's plot.
    private static IEnumerable<(Outcome Outcome, Voxel At)> Marks(Score score) =>
    [
        .. score.Pairs.Select(pair => (Outcome.Matched, pair.True.Voxel)),
        .. score.False.Select(found => (Outcome.False, found.Peak)),
        .. score.Missed.Select(target => (Outcome.Missed, target.Voxel)),
    ];

    // A movie in which nothing was found has no precision, and one with no events no recall: 0 would drag the mean down.
    private static Dictionary<string, double> Figures(Score score, double seconds, int frames) => new(
        score.ByKind.Select(group => KeyValuePair.Create(RecallColumn(group.Name), group.Recall))
            .Concat(score.ByStrength.Select(group => KeyValuePair.Create(RecallColumn($"snr {group.Name}"), group.Recall))))
    {
        ["precision"] = score.Found.Count > 0 ? score.Precision : double.NaN,
        ["recall"] = score.Truth.Count > 0 ? score.Recall : double.NaN,
        ["f1"] = score.Truth.Count + score.Found.Count > 0 ? score.F1 : double.NaN,
        ["dice"] = score.Dice,
        ["true"] = score.Truth.Count,
        ["found"] = score.Found.Count,
        ["seconds"] = seconds,
        ["ms_per_frame"] = 1000 * seconds / frames,
    };

    private BoxPlot PlotOf(string title, Func<string, IEnumerable<double>> values) =>
        new(title, [.. recipes.Select(recipe => Sample.Of(values(recipe.Name)).Sorted)], IsShare: true);
}
