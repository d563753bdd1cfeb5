namespace AstroBeats.Results;

/// <summary>
/// Reads a result folder back, with its review as it stands now. What the run did not write is absent: an event then has no
/// voxels or no trace.
/// </summary>
internal static class ResultReader
{
    /// <param name="folder">The folder, or its <c>run.json</c> or <c>events.csv</c>.</param>
    /// <param name="masks">False to leave out the events' voxels, which take most of the time to read.</param>
    /// <param name="cancellation">Stops the reading of the masks.</param>
    public static MovieResult Read(string folder, bool masks = true, CancellationToken cancellation = default) =>
        Read(folder, masks ? EventDetails.Masks : EventDetails.Traces, cancellation);

    public static MovieResult Read(string folder, EventDetails detail, CancellationToken cancellation = default)
    {
        folder = FolderOf(folder);
        var saved = new SavedFolder(folder, ReadRecord(folder));
        RunRecord record = saved.Record;
        ReviewState review = ReviewState.In(folder, record.Input);
        var shown = new SavedEvents(saved, "", detail, cancellation);
        Events detected = shown.ToEvents(shown.ById.Values.Select(entry => entry.Event));
        double written = record.Summary.GetValueOrDefault(ResultSummary.Events, detected.Count);
        if (saved.Find(ResultFiles.DetectedPrefix + ResultFiles.Events) is not null)
        {
            var found = new SavedEvents(saved, ResultFiles.DetectedPrefix, detail, cancellation);
            (detected, review) = Unreview(shown, found, review);
            written = found.ById.Count;
        }

        int deleted = written > detected.Count ? (int)(written - detected.Count) : 0;
        MovieFacts facts = FactsReader.Read(saved) with { Record = record with { DeletedRows = record.DeletedRows + deleted } };
        return new MovieResult(facts, detected, review);
    }

    /// <summary>The run record alone, which is quick.</summary>
    public static RunRecord ReadRecord(string folder)
    {
        folder = FolderOf(folder);
        if (RunRecordReader.Find(folder) is { } record)
        {
            return record;
        }

        string? inner = !Directory.Exists(folder)
            ? null
            : Directory.EnumerateDirectories(folder).Where(IsResult).Order().FirstOrDefault();
        throw new InputException(
            folder,
            Path.Exists(folder)
                ? $"It is not a result folder, which holds the {ResultFiles.Record} of AstroBeats."
                : "There is no such folder.",
            inner is null
                ? "Give the folder that `astrobeats run` wrote for a movie."
                : $"Give one movie's folder, such as {inner}.");
    }

    /// <summary>Whether a folder looks like a result, without reading it.</summary>
    public static bool IsResult(string folder) => File.Exists(Path.Combine(folder, ResultFiles.Record));

    /// <summary>The folder that a path to a result means.</summary>
    public static string FolderOf(string path) =>
        File.Exists(path) && Path.GetFileName(path) is ResultFiles.Record or ResultFiles.Events
            ? Path.GetDirectoryName(Path.GetFullPath(path))!
            : path;

    // In a reviewed folder the detector's table has every detection. The reviewed table is the one that the user may have
    // edited, and the only one that has the measurements of the added events.
    private static (Events Detected, ReviewState Review) Unreview(SavedEvents shown, SavedEvents found, ReviewState review)
    {
        var detected = new List<Transient>();
        List<string> warnings = [.. review.Warnings];
        var added = new SortedDictionary<int, (Transient Event, TableRow Row)>(shown.ById);
        foreach (var (original, row) in found.ById.Values)
        {
            bool isJudged = row.Text(EventTables.Review) != EventTables.Word(Verdict.Unreviewed);
            if (double.IsNaN(row.Number(EventTables.EventId)))
            {
                detected.Add(original);
            }
            else if (added.Remove(row.Whole(EventTables.EventId), out var kept))
            {
                detected.Add(kept.Event with { Voxels = original.Voxels, Kind = isJudged ? original.Kind : kept.Event.Kind });
            }
            else if (isJudged)
            {
                detected.Add(original);
                warnings.Add(
                    $"Event {row.Whole(EventTables.EventId)} was deleted from {ResultFiles.Events}, but the review accepts it, "
                        + "so it counts. Reject it in the console.");
            }
        }

        // An added event keeps the row and the column of its mark, and may peak a few frames from it.
        ILookup<(int, int), Transient> measured = added.Values.Select(entry => entry.Event)
            .Where(transient => transient.Values.Any(value => value.Key != EventColumns.Site && !double.IsNaN(value.Value)))
            .ToLookup(transient => (transient.Peak.Y, transient.Peak.X));
        var outlined = new Dictionary<Voxel, Transient>();
        foreach (Voxel mark in review.Decisions.Select(decision => decision.Position))
        {
            int Gap(Transient transient) => Math.Abs(transient.Peak.Frame - mark.Frame);
            if (measured[(mark.Y, mark.X)].Where(one => Gap(one) <= Decision.MostFramesToPeak).MinBy(Gap) is { } nearest)
            {
                outlined[mark] = nearest;
            }
        }

        return (shown.ToEvents(detected), review with { Outlined = outlined, Warnings = warnings });
    }
}
