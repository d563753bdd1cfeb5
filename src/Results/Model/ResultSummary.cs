namespace AstroBeats.Results;

/// <summary>A result's figures under the names that they have in tables and in <c>run.json</c>.</summary>
internal static class ResultSummary
{
    public const string Events = "events";
    public const string ActionPotentials = "action_potentials";
    public const string ObservedSeconds = "observed_s";
    public const string PerMinute = "frequency_per_min";
    public const string PerMinutePerMicron = "frequency_per_min_per_um";
    public const string Sites = "sites";
    public const string Reviewed = "reviewed";
    public const string Detected = "events_detected";

    public static string PerMinuteOf(string kind) => $"{PerMinute}_{kind}";

    public static Dictionary<string, double> Of(MovieResult result)
    {
        RunRecord record = result.Facts.Record;
        var summary = new Dictionary<string, double>
        {
            [Events] = result.Figures.Events,
            [ActionPotentials] = result.ActionPotentials.Count,
            ["duration_s"] = result.Facts.Clock.Duration,
            [PerMinute] = result.Figures.PerMinute,
        };

        // A stage's own count or rate would be stale after a filter or a review, so the model's replaces it.
        foreach (var (name, value) in record.StageFigures)
        {
            summary.TryAdd(name, value);
        }

        foreach (var (name, value) in Of(result.Figures))
        {
            summary[name] = value;
        }

        if (record.Camera is { } camera)
        {
            summary["camera_offset"] = camera.Offset;
            summary["camera_gain"] = camera.Gain;
        }

        summary[Reviewed] = result.IsReviewed ? 1 : 0;
        summary[Detected] = result.Detected.Count + record.DeletedRows;
        return summary;
    }

    /// <summary>The figures that a movie and each of its regions have alike.</summary>
    public static Dictionary<string, double> Of(Figures figures)
    {
        var named = new Dictionary<string, double> { [Events] = figures.Events, [PerMinute] = figures.PerMinute };
        if (figures.Sites is { } sites)
        {
            named[Sites] = sites;
        }

        if (!double.IsNaN(figures.Length))
        {
            named[SummaryNames.DendriteLength] = figures.Length;
            named[PerMinutePerMicron] = figures.PerMinutePerMicron;
        }

        named[ObservedSeconds] = figures.ObservedSeconds;
        foreach (var (kind, rate) in figures.PerMinuteByKind)
        {
            named[PerMinuteOf(kind)] = rate;
        }

        return named;
    }
}
