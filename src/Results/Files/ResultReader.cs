namespace AstroBeats.Results;

/// <summary>Reads a result folder back. What the run did not write is absent: an event then has no voxels or no trace.</summary>
internal static class ResultReader
{
    private static readonly string[] NotMeasurements = ["id", "frame", "y", "x", "kind", ResultTables.FileFrame];

    /// <param name="folder">The folder, or its <c>run.json</c> or <c>events.csv</c>.</param>
    /// <param name="masks">False to leave out the events' voxels, which take most of the time to read.</param>
    /// <param name="cancellation">Stops the reading of the masks.</param>
    public static MovieResult Read(string folder, bool masks = true, CancellationToken cancellation = default)
    {
        folder = FolderOf(folder);
        RunRecord record = ReadRecord(folder);
        Box bounds = record.Input.Bounds;
        string? Written(string name) =>
            record.Files.ContainsKey(name) && File.Exists(Path.Combine(folder, name)) ? Path.Combine(folder, name) : null;
        List<TableRow>? Rows(string name) => Written(name) is { } path ? TableRow.ReadAll(path).Rows : null;

        string table = Written(ResultFiles.Events)
            ?? throw new InputException(folder, $"The result has no {ResultFiles.Events}.", "Run the movie again, with events in --write.");
        Dictionary<int, List<Voxel>> voxels = masks && Written(ResultFiles.Labels) is { } labels
            ? LabelStack.Read(labels, bounds, cancellation)
            : [];
        var spikes = new ActionPotentials((Rows(ResultFiles.ActionPotentials) ?? []).Select(row => new ActionPotential(
            row.Whole("frame", bounds.Frames), row.Whole("first_frame"), row.Whole("last_frame"), row.Number("coverage"))));
        return new MovieResult(ReadEvents(table, bounds, voxels, ReadTraces(Rows(ResultFiles.Traces) ?? [])), spikes, record)
        {
            Dendrites = Written(ResultFiles.Dendrites) is { } mask ? ReadMask(mask, bounds.Region) : null,
            Sites = Rows(ResultFiles.Sites) is { } sites ? new Sites(sites.Select(ToSite)) : null,
            Drift = Rows(ResultFiles.Drift) is { } shifts ? ToDrift(shifts, bounds.Frames, folder) : null,
        };
    }

    /// <summary>The run record alone, which is quick.</summary>
    public static RunRecord ReadRecord(string folder)
    {
        folder = FolderOf(folder);
        if (RunRecordReader.Find(folder) is { } record)
        {
            return record;
        }

        string? inner = !Directory.Exists(folder) ? null : Directory.EnumerateDirectories(folder).Where(IsResult).Order().FirstOrDefault();
        throw new InputException(
            folder,
            Path.Exists(folder)
                ? $"It is not a result folder, which holds the {ResultFiles.Record} of AstroBeats."
                : "There is no such folder.",
            inner is null ? "Give the folder that `astrobeats run` wrote for a movie." : $"Give one movie's folder, such as {inner}.");
    }

    /// <summary>Whether a folder looks like a result, without reading it.</summary>
    public static bool IsResult(string folder) => File.Exists(Path.Combine(folder, ResultFiles.Record));

    /// <summary>The folder that a path to a result means.</summary>
    public static string FolderOf(string path) => File.Exists(path) && Path.GetFileName(path) is ResultFiles.Record or ResultFiles.Events
        ? Path.GetDirectoryName(Path.GetFullPath(path))!
        : path;

    private static Events ReadEvents(string path, Box bounds, Dictionary<int, List<Voxel>> voxels, Dictionary<int, Trace> traces)
    {
        var (columns, rows) = TableRow.ReadAll(path);
        if (Array.Find(NotMeasurements[..5], name => !columns.Contains(name, StringComparer.OrdinalIgnoreCase)) is { } missing)
        {
            throw new InputException(path, $"It has no column '{missing}'.", "Correct it, or run the movie again.");
        }

        // A column with no number in it is a user's notes; one with some is a measurement, and must be read whole.
        bool IsNotes(string column) => rows.Exists(row => !row.TryNumber(column, out _))
            && !rows.Exists(row => row.TryNumber(column, out double value) && !double.IsNaN(value));
        string[] measurements = [.. columns.Except(NotMeasurements, StringComparer.OrdinalIgnoreCase)
            .Where(column => !string.IsNullOrWhiteSpace(column) && !IsNotes(column))];
        var ids = new HashSet<int>();
        Transient ToEvent(TableRow row)
        {
            int id = ids.Add(row.Whole("id")) ? row.Whole("id") : throw row.Wrong("id", "an id of its own");
            var peak = new Voxel(
                row.Whole("frame", bounds.Frames), row.Whole("y", bounds.Region.Height), row.Whole("x", bounds.Region.Width));
            var transient = new Transient(peak, voxels.GetValueOrDefault(id)?.ToArray())
            {
                Kind = row.Text("kind")
                .Trim(),
                Trace = traces.GetValueOrDefault(id)
            };
            return measurements.Aggregate(transient, (measured, column) => measured.With(column, row.Number(column)));
        }

        return new Events(rows.Select(ToEvent)) { DeclaredColumns = measurements };
    }

    private static Dictionary<int, Trace> ReadTraces(List<TableRow> rows)
    {
        var traces = new Dictionary<int, Trace>();
        foreach (IGrouping<int, TableRow> group in rows.GroupBy(row => row.Whole("id")))
        {
            TableRow[] ordered = [.. group.OrderBy(row => row.Whole("frame"))];
            int start = ordered[0].Whole("frame");
            float[] values = [.. ordered.Select((row, i) =>
                row.Whole("frame") == start + i ? (float)row.Number("dff") : throw row.Wrong("frame", $"the next frame, {start + i}"))];
            traces[group.Key] = new Trace(start, ordered[0].Number("f0"), values);
        }

        return traces;
    }

    // Unlike a region given by the user, the saved mask may be empty.
    private static DendriteMask ReadMask(string path, Region field) => MaskReader.ReadImage(path, field.Height, field.Width);

    private static Site ToSite(TableRow row) => new(
        row.Whole("site"), row.Number("y"), row.Number("x"), row.Text("kind"), row.Whole("events"),
        row.Number("frequency_per_min"), row.Number("mean_amplitude_dff"));

    private static Drift ToDrift(List<TableRow> rows, int frames, string folder) => rows.Count == frames
        ? new Drift(rows.OrderBy(row => row.Whole("frame")).Select(row => new Shift(row.Number("y_px"), row.Number("x_px"))))
        : throw new InputException(
            Path.Combine(folder, ResultFiles.Drift), $"It has {rows.Count} rows for {frames} frames.", "Run the movie again.");
}
