using AstroBeats.Formats;

namespace AstroBeats.Experiments;

/// <summary>Compares the results of groups of movies, such as control and treatment. Each movie gives one value a measure.</summary>
internal sealed class ConditionComparison
{
    // Where and when an event happened, and how sure the detector is, say nothing about a condition.
    private static readonly string[] NotProperties = ["time_s", "onset_s", "site", "near_edge", "confidence", "strength_sigma"];

    // These show whether the groups were imaged alike.
    private static readonly string[] Untested = ["f0", "snr"];

    private static readonly Dictionary<string, string> Labels = new()
    {
        ["amplitude_dff"] = "Amplitude (ΔF/F0)",
        ["duration_s"] = "Duration (s)",
        ["rise_s"] = "Rise time (s)",
        ["decay_s"] = "Decay time (s)",
        ["area_um2"] = "Area (µm²)",
        ["spread_um"] = "Spread (µm)",
        ["spread_speed_um_per_s"] = "Speed of spread (µm/s)",
        ["major_axis_um"] = "Major axis (µm)",
        ["minor_axis_um"] = "Minor axis (µm)",
        ["aperture_area_px"] = "Area (pixels)",
        ["volume_voxels"] = "Volume (voxels)",
        ["brightness_max_sigma"] = "Brightness (σ)",
    };

    private readonly List<(ListedMovie Movie, Dictionary<string, double> Values, Dictionary<string, double> KindRates,
        RunRecord Record)> rows = [];
    private readonly List<string> properties = [];
    private int reviewed;

    public Comparison Comparison
    {
        get
        {
            string[] kinds = [.. rows.SelectMany(row => row.KindRates.Keys).Distinct().Order(StringComparer.Ordinal)];
            static string Column(string kind) => $"frequency_per_min_{kind}";
            Measure[] measures =
            [
                new("frequency_per_min", "Events a minute"),
                new("frequency_per_min_per_um", "Events a minute per µm"),
                new("sites", "Active sites"),
                .. properties.Except(Untested).Select(column => new Measure($"median_{column}", Labels.GetValueOrDefault(column, column))),
                .. kinds.Select(kind => new Measure(Column(kind), $"Events a minute, {kind}")),
                new("events", "Events") { IsTested = false },
                new("action_potentials", "Action potentials") { IsTested = false },
                new("false_discovery_rate", "Estimated false discovery rate") { IsShare = true, IsTested = false },
                .. properties.Intersect(Untested).Select(column => new Measure($"median_{column}", column) { IsTested = false }),
            ];
            return new Comparison("group", measures, rows.ConvertAll(row => new Observation(
                row.Movie.Group!,
                row.Movie.Name,
                row.Values.Concat(kinds.Select(kind => KeyValuePair.Create(Column(kind), row.KindRates.GetValueOrDefault(kind))))
                    .DistinctBy(value => value.Key).ToDictionary())));
        }
    }

    /// <summary>What would make a difference between the groups an artefact of the analysis.</summary>
    public IEnumerable<string> Warnings()
    {
        if (rows.DistinctBy(row => StageList.Describe(row.Record)).ToArray() is [var first, var other, ..])
        {
            yield return $"{first.Movie.Name} and {other.Movie.Name} were analysed with different stages or parameters.";
        }

        foreach (var same in rows.Where(row => row.Record.Input.Fingerprint.Length > 0)
            .GroupBy(row => (row.Record.Input.Fingerprint, row.Record.Input.Selection)).Where(same => same.Count() > 1))
        {
            string names = string.Join(" and ", same.Select(row => row.Movie.Name));
            yield return $"{names} are the same recording, and count as separate movies.";
        }
    }

    public IEnumerable<string> Methods() =>
    [
        "Each movie gives one value for each measure: a count, a rate, or the median over its events." +
        (reviewed == 0 ? "" : $" For {reviewed} of the movies, the events are those that stand after its review."),
        .. rows.Select(row => $"AstroBeats {row.Record.Version}: {StageList.Describe(row.Record)}").Distinct(),
    ];

    /// <summary>Adds a movie's result, as reviewed.</summary>
    public void Add(ListedMovie movie, MovieResult result)
    {
        Events events = result.Events;
        var values = new Dictionary<string, double>(result.Summary);
        foreach (string column in events.Columns.Except(NotProperties))
        {
            values[$"median_{column}"] = Sample.Of(events.Select(transient => transient[column])).Median;
        }

        properties.AddRange([.. events.Columns.Except(NotProperties).Except(properties)]);
        var rates = result.Figures.PerMinuteByKind
            .Where(kind => kind.Key != EventKinds.Unclassified && result.Figures.EventsByKind[kind.Key] > 0).ToDictionary();
        reviewed += result.IsReviewed ? 1 : 0;
        rows.Add((movie, values, rates, result.Record));
    }
}
