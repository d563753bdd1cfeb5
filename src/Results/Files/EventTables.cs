namespace AstroBeats.Results;

/// <summary>The tables that have a row for each event.</summary>
internal static class EventTables
{
    /// <summary>The frame counted from the start of the file, written when <c>--frames</c> left some out.</summary>
    public const string FileFrame = "file_frame";

    /// <summary>The verdict on an event, in the tables of a reviewed result.</summary>
    public const string Review = "review";

    /// <summary>In the reviewed table, an event's id among the detector's. Empty for one that it did not find.</summary>
    public const string DetectedId = "detected_id";

    /// <summary>In the detector's table, an event's id among the reviewed ones. Empty for one that was rejected.</summary>
    public const string EventId = "event_id";

    public static IReadOnlyList<string> Leading { get; } = ["id", "frame", "y", "x", "kind"];

    /// <summary>The column that names an event's region. A stage may have given a measurement the plain name.</summary>
    public static string RegionColumn(IEnumerable<string> measurements) =>
        measurements.Contains("region") ? "region_name" : "region";

    public static string Word(Verdict verdict) => verdict.ToString().ToLowerInvariant();

    /// <summary><c>events.csv</c>: the events that stand.</summary>
    public static Table Events(MovieResult result)
    {
        List<Column> columns = [.. Position(), .. Measurements(result.Events), .. Regions(result)];
        if (result.IsReviewed)
        {
            columns.Add(Verdicts(result));
            columns.Add(new Column(DetectedId, transient => result.Review.SourceOf(transient).Detected?.Id));
        }

        return Of(result.Events, [.. columns, .. FileFrames(result)]);
    }

    /// <summary>All that the detector found, with what the review made of each.</summary>
    public static Table Detected(MovieResult result)
    {
        Dictionary<int, Verdict> verdicts = result.Review.Entries
            .Where(entry => entry.Detected is not null)
            .ToDictionary(entry => entry.Detected!.Id, entry => entry.Verdict);
        ILookup<int?, int?> ids = result.Events.ToLookup(one => result.Review.SourceOf(one).Detected?.Id, one => (int?)one.Id);
        Column[] review = [new(Review, one => Word(verdicts[one.Id])), new(EventId, one => ids[one.Id].FirstOrDefault())];
        return Of(result.Detected, [.. Position(), .. Measurements(result.Detected), .. review, .. FileFrames(result)]);
    }

    /// <summary><c>reviewed.csv</c>: the events that stand, without ids, in the form that serves as ground truth.</summary>
    public static Table Reviewed(MovieResult result) =>
        Of(result.Events, [.. Position().Skip(1), Verdicts(result), .. Measurements(result.Events), .. Regions(result)]);

    private static Table Of(Events events, Column[] columns) => new(
        Array.ConvertAll(columns, column => column.Name),
        events.Select(transient => Array.ConvertAll(columns, column => column.Cell(transient))));

    private static Column[] Position() =>
    [
        new("id", transient => transient.Id),
        new("frame", transient => transient.Peak.Frame),
        new("y", transient => transient.Peak.Y),
        new("x", transient => transient.Peak.X),
        new("kind", transient => transient.Kind),
    ];

    private static IEnumerable<Column> Measurements(Events events) =>
        events.Columns.Select(name => new Column(name, transient => transient[name]));

    private static Column[] Regions(MovieResult result) =>
        result.Regions.Names.Count == 0 ? [] : [new(RegionColumn(result.Events.Columns), result.RegionOf)];

    private static Column Verdicts(MovieResult result) =>
        new(Review, transient => Word(result.Review.SourceOf(transient).Verdict));

    private static Column[] FileFrames(MovieResult result) => result.Record.Input.Selection.FirstFrame is > 0 and int skipped
        ? [new(FileFrame, transient => transient.Peak.Frame + skipped)]
        : [];

    private sealed record Column(string Name, Func<Transient, object?> Cell);
}
