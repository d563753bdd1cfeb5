namespace AstroBeats.Results;

/// <summary>An event table of a result folder as the user may have left it, with the events' masks and traces.</summary>
internal sealed class SavedEvents
{
    private readonly string[] measurements;
    private readonly bool areTraced;

    /// <param name="saved">The folder.</param>
    /// <param name="prefix">What starts the names of the table, the label stack and the traces.</param>
    /// <param name="detail">How much to read.</param>
    /// <param name="cancellation">Stops the reading of the masks.</param>
    public SavedEvents(SavedFolder saved, string prefix, EventDetails detail, CancellationToken cancellation)
    {
        Box bounds = saved.Record.Input.Bounds;
        string path = saved.Find(prefix + ResultFiles.Events) ?? throw new InputException(
            saved.Folder, $"The result has no {ResultFiles.Events}.", "Run the movie again, with events in --write.");
        var (columns, rows) = TableRow.ReadAll(path);
        if (EventTables.Leading.Except(columns, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } missing)
        {
            throw new InputException(path, $"It has no column '{missing}'.", "Correct it, or run the movie again.");
        }

        measurements = MeasurementsAmong(columns, rows, saved.Record);
        areTraced = saved.Find(prefix + ResultFiles.Traces) is not null;
        string? labels = detail >= EventDetails.Masks ? saved.Find(prefix + ResultFiles.Labels) : null;
        Dictionary<int, List<Voxel>> masks = labels is null ? [] : LabelStack.Read(labels, bounds, cancellation);
        Dictionary<int, Trace> traces = ReadTraces(
            (detail >= EventDetails.Traces ? saved.Rows(prefix + ResultFiles.Traces) : null) ?? []);
        foreach (TableRow row in rows)
        {
            int id = row.Whole("id");
            var peak = new Voxel(
                row.Whole("frame", bounds.Frames), row.Whole("y", bounds.Region.Height), row.Whole("x", bounds.Region.Width));
            var transient = new Transient(peak, masks.GetValueOrDefault(id)?.ToArray())
            {
                Kind = row.Text("kind").Trim(),
                Trace = traces.GetValueOrDefault(id),
            };
            transient = measurements.Aggregate(transient, (measured, column) => measured.With(column, row.Number(column)));
            if (!ById.TryAdd(id, (transient, row)))
            {
                throw row.Wrong("id", "an id of its own");
            }
        }
    }

    /// <summary>Each event and its row, by its id in the table.</summary>
    public SortedDictionary<int, (Transient Event, TableRow Row)> ById { get; } = [];

    /// <summary>Events with this table's columns.</summary>
    public Events ToEvents(IEnumerable<Transient> events) =>
        new(events) { DeclaredColumns = measurements, AreTraced = areTraced };

    private static string[] MeasurementsAmong(string[] columns, List<TableRow> rows, RunRecord record)
    {
        List<string> others = [.. EventTables.Leading, EventTables.FileFrame];
        if (record.ReviewDigest.Length > 0)
        {
            others.AddRange([EventTables.Review, EventTables.DetectedId, EventTables.EventId]);
        }

        if (record.Regions.Count > 0)
        {
            others.Add(columns.Contains("region_name") ? "region_name" : "region");
        }

        // A column with no number in it is a user's notes; one with some is a measurement, and must be read whole.
        bool IsNotes(string column) => rows.Exists(row => !row.TryNumber(column, out _))
            && !rows.Exists(row => row.TryNumber(column, out double value) && !double.IsNaN(value));
        return
        [
            .. columns.Except(others, StringComparer.OrdinalIgnoreCase)
                .Where(column => !string.IsNullOrWhiteSpace(column) && !IsNotes(column)),
        ];
    }

    private static Dictionary<int, Trace> ReadTraces(List<TableRow> rows)
    {
        var traces = new Dictionary<int, Trace>();
        foreach (IGrouping<int, TableRow> group in rows.GroupBy(row => row.Whole("id")))
        {
            TableRow[] ordered = [.. group.OrderBy(row => row.Whole("frame"))];
            int start = ordered[0].Whole("frame");
            float[] values = new float[ordered.Length];
            foreach (var (index, row) in ordered.Index())
            {
                int expected = start + index;
                values[index] = row.Whole("frame") == expected
                    ? (float)row.Number("dff")
                    : throw row.Wrong("frame", $"the next frame, {expected}");
            }

            traces[group.Key] = new Trace(start, ordered[0].Number("f0"), values);
        }

        return traces;
    }
}

/// <summary>
/// How much of its events a result is read with. Each includes the ones before it. No figure depends on the choice.
/// </summary>
internal enum EventDetails
{
    Measurements,
    Traces,
    Masks,
}
