using AstroBeats.Engine;
using AstroBeats.Reports;

namespace AstroBeats.Experiments;

/// <summary>The measures of an experiment. A subject's repeated recordings of one phase are pooled.</summary>
internal sealed class Variables(IReadOnlyList<Stretch> stretches)
{
    public const string Rate = ResultSummary.PerMinute;
    public const string RateLabel = "Rate (events/min)";

    /// <summary>What the tables of movies put before a measurement's name.</summary>
    public const string MedianPrefix = "median_";

    // Where and when an event happened, and how sure the detector is, say nothing about a condition.
    private static readonly string[] NotProperties =
    [
        "time_s", "onset_s", "near_edge", EventColumns.Site, EventColumns.Confidence, EventColumns.Strength,
        EventColumns.Saturated,
    ];

    private static readonly Dictionary<string, string> Labels = new()
    {
        ["rise_s"] = "Rise time (s)",
        [EventColumns.Decay] = "Decay time (s)",
        ["spread_speed_um_per_s"] = "Speed of spread (µm/s)",
        ["aperture_area_px"] = "Area (pixels)",
        ["brightness_max_sigma"] = "Brightness (σ)",
    };

    /// <summary>
    /// Measurements that show whether the groups were imaged alike, and are not tested unless they are the primary.
    /// </summary>
    public static IReadOnlyList<string> OfImaging { get; } = ["f0", EventColumns.Snr];

    /// <summary>The kinds of which there is an event.</summary>
    public IEnumerable<string> Kinds => stretches.SelectMany(stretch => stretch.Part.Figures.EventsByKind)
        .Where(kind => kind.Value > 0 && kind.Key != EventKinds.Unclassified).Select(kind => kind.Key)
        .Distinct().Order(StringComparer.Ordinal);

    /// <summary>The columns that describe an event.</summary>
    public IEnumerable<string> Measurements => stretches.SelectMany(stretch => MeasurementsOf(stretch.Film.Result)).Distinct();

    /// <summary>A pixel's noise in ΔF/F0, up to a constant: what an event's amplitude is for each unit of its SNR.</summary>
    public Variable Noise =>
        Median("noise", "Noise", transient => transient[EventColumns.Amplitude] / transient[EventColumns.Snr]);

    public static string LabelOf(string column) => Labels.GetValueOrDefault(column) ?? ColumnNames.Heading(column);

    /// <summary>The measure that a user's word names, judged by one result so that a slip is found early.</summary>
    /// <exception cref="UsageException">There is no such measure.</exception>
    public static string Resolve(string typed, MovieResult result)
    {
        string[] names =
        [
            Rate,
            .. double.IsNaN(result.Figures.Length) ? [] : new[] { ResultSummary.PerMinutePerMicron },
            .. result.Figures.EventsByKind.Keys.Select(ResultSummary.PerMinuteOf),
            .. MeasurementsOf(result),
        ];
        bool Is(string name) => name.Equals(typed, StringComparison.OrdinalIgnoreCase);
        return Array.Find(names, name => Is(name) || Is(MedianPrefix + name))
            ?? throw new UsageException($"--primary cannot be '{typed}'. {Spelling.Suggest(typed, names)}");
    }

    /// <summary>The primary measure, and every other that some subject gives.</summary>
    public Variable[] Tested(string primary)
    {
        string kindPrefix = ResultSummary.PerMinuteOf("");
        bool isKind = primary.StartsWith(kindPrefix, StringComparison.Ordinal) && primary != ResultSummary.PerMinutePerMicron;
        Variable RateOfKind(string kind) => RateOf(
            ResultSummary.PerMinuteOf(kind), $"Rate, {kind} (events/min)", part => part.EventsByKind.GetValueOrDefault(kind));
        Variable[] all =
        [
            RateOf(Rate, RateLabel, part => part.Events),
            RateOf(ResultSummary.PerMinutePerMicron, "Rate per µm (events/min/µm)", part => part.EventsOnLength, perLength: true),
            .. Kinds.Union(isKind ? [primary[kindPrefix.Length..]] : []).Select(RateOfKind),
            .. Measurements.Except(OfImaging.Except([primary]))
                .Select(column => Median(column, LabelOf(column), transient => transient[column])),
        ];
        static bool IsMeasured(Reading reading) => double.IsFinite(reading.Value) && reading.Value != 0;
        return [.. all.Where(variable => variable.Column == primary || variable.Readings.Values.Any(IsMeasured))];
    }

    /// <summary>A condition of the recordings, such as their length, as if it were a measure.</summary>
    public Variable Condition(string label, Func<IEnumerable<Stretch>, double> value) =>
        Of(label, label, pooled => Reading.Median(Sample.Of([value(pooled)])));

    private static IEnumerable<string> MeasurementsOf(MovieResult result) => result.Events.Columns.Except(NotProperties);

    private Variable RateOf(string column, string label, Func<Figures, int> events, bool perLength = false)
    {
        double Exposure(Figures figures) =>
            figures.ObservedSeconds / MovieClock.SecondsPerMinute * (perLength ? figures.Length : 1);
        Reading Pool(IEnumerable<Stretch> pooled) =>
            Reading.Rate(
                pooled.Sum(stretch => events(stretch.Part.Figures)), pooled.Sum(stretch => Exposure(stretch.Part.Figures)));
        return Of(column, label, Pool) with { IsRate = true };
    }

    private Variable Median(string column, string label, Func<Transient, double> value) =>
        Of(column, label, pooled => Reading.Median(Sample.Of(pooled.SelectMany(stretch => stretch.Events).Select(value))));

    private Variable Of(string column, string label, Func<IEnumerable<Stretch>, Reading> read)
    {
        var pooled = stretches.GroupBy(stretch => (stretch.Row.Subject, stretch.Row.Phase));
        return new Variable(column, label, pooled.ToDictionary(same => same.Key, same => read(same)));
    }
}
