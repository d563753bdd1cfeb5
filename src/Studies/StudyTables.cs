namespace AstroBeats.Studies;

/// <summary>
/// The tables of a study: a row for each movie, the events of them all, and their regions. They are made from the result folders
/// as those stand, reviews included. A movie stays in them until its folder is removed.
/// </summary>
internal static class StudyTables
{
    private const string Movie = "movie";
    private const string Error = "error";
    private const string Input = "input";

    private static readonly (string Name, string[] Start)[] Tables =
    [
        (ResultFiles.Summary, [Movie, "status"]),
        (ResultFiles.Events, [Movie, .. EventTables.Leading]),
        (ResultFiles.Regions, [Movie, "region", "label"]),
    ];

    public static bool ExistIn(string output) => Starts(Path.Combine(output, ResultFiles.Summary), Tables[0].Start);

    /// <summary>Refuses, before any work is done, a folder in which the tables would replace other files.</summary>
    public static void CheckRoom(string output)
    {
        foreach (var (name, start) in Tables.Where(table => table.Name != ResultFiles.Regions))
        {
            CheckRoom(Path.Combine(output, name), start);
        }
    }

    /// <summary>Brings the tables up to date after one result has changed, if it is in a study.</summary>
    public static void RenewAround(string folder, ICollection<string> notes)
    {
        folder = Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder));
        try
        {
            if (Path.GetDirectoryName(folder) is { } output && ExistIn(output) && ResultFolder.HolderOf(folder) is { } movie)
            {
                Write(output, [new MovieOutcome(new StudyMovie(movie.Path, folder), null)], notes);
            }
        }
        catch (InputException exception)
        {
            notes.Add($"The study's tables are out of date, and could not be written again. {exception.Message}");
        }
    }

    /// <summary>Writes the tables for these movies and for those that they already list.</summary>
    public static void Write(string output, IReadOnlyList<MovieOutcome> outcomes, ICollection<string> notes)
    {
        CheckRoom(output);
        try
        {
            using var turn = new FolderLock(Path.Combine(output, ResultFiles.Summary), CancellationToken.None);
            Entry[] entries = [.. WithEarlier(output, outcomes).Select(Entry.Of)];
            Entry[] done = Array.FindAll(entries, entry => entry.Record is not null);
            Stack(done, entry => entry.EventColumns, Tables[1].Start, EventsOf).Save(Path.Combine(output, ResultFiles.Events));
            SaveRegions(Path.Combine(output, ResultFiles.Regions), done);
            Summary(entries).Save(Path.Combine(output, ResultFiles.Summary));
            if (done.DistinctBy(entry => Method(entry.Record!)).ToArray() is [var one, var other, ..])
            {
                notes.Add(
                    $"The study's tables mix results of different stages or parameters, such as {one.Name} and {other.Name}. "
                        + "Run all of its movies with one recipe before comparing them.");
            }

            foreach (Entry unread in entries.Where(entry => entry.IsUnreadable))
            {
                notes.Add($"{unread.Name} is marked as failed in the study's tables. {unread.Outcome.Error}");
            }
        }
        catch (Exception exception) when (DiskFile.IsDiskFailure(exception))
        {
            throw DiskFile.Failure(output, exception);
        }
    }

    private static string Method(RunRecord record) =>
        string.Join(';', record.Stages.Select(stage => $"{stage.Name} {string.Join(' ', stage.Parameters)}"));

    private static void CheckRoom(string path, string[] start)
    {
        if (Path.Exists(path) && !Starts(path, start))
        {
            throw new InputException(
                path, "It is not a study's table as AstroBeats writes it, so it is left alone.", "Move it, or use another -o.");
        }
    }

    // A command that covers the whole study sets its order. Otherwise the earlier order stays, and new movies come last.
    private static IEnumerable<MovieOutcome> WithEarlier(string output, IReadOnlyList<MovieOutcome> outcomes)
    {
        var earlier = new List<MovieOutcome>();
        foreach (TableRow row in ExistIn(output) ? TableRow.ReadAll(Path.Combine(output, ResultFiles.Summary)).Rows : [])
        {
            var movie = new StudyMovie(row.Text(Input), Path.Combine(output, Path.GetFileName(row.Text(Movie))));
            string? error = row.Text(Error) is { Length: > 0 } text ? text : null;
            if (error is null ? ResultReader.IsResult(movie.Folder) : Path.Exists(movie.Path))
            {
                earlier.Add(new MovieOutcome(movie, error));
            }
        }

        ILookup<string, MovieOutcome> latest = outcomes.ToLookup(outcome => outcome.Movie.Name);
        return earlier.TrueForAll(old => latest.Contains(old.Movie.Name))
            ? outcomes
            : earlier.Select(old => latest[old.Movie.Name].FirstOrDefault(old))
                .Concat(outcomes)
                .DistinctBy(one => one.Movie.Name);
    }

    private static Table Summary(Entry[] entries)
    {
        string[] figures = [.. entries.SelectMany(entry => entry.Summary.Keys).Prepend(ResultSummary.Events).Distinct()];
        object?[] Row(Entry entry) =>
        [
            entry.Name,
            entry.Outcome.Error is null ? "done" : "failed",
            .. figures.Select(name => entry.Summary.GetValueOrDefault(name)),
            entry.Record?.Input.Frames,
            entry.Record?.Calibration.PixelSize,
            entry.Record?.Calibration.FrameRate,
            string.Join(' ', entry.Record?.Warnings.Concat(entry.Record.Cautions) ?? []),
            entry.Outcome.Error,
            entry.Outcome.Movie.Path,
        ];
        string[] columns = [.. Tables[0].Start, .. figures, "frames", "pixel_size_um", "frame_rate_hz", "warnings", Error, Input];
        return new Table(columns, entries.Select(Row));
    }

    private static void SaveRegions(string path, Entry[] done)
    {
        string[] start = Tables[2].Start;
        Entry[] divided = Array.FindAll(done, entry => entry.Regions is not null);
        if (divided.Length > 0)
        {
            CheckRoom(path, start);
            Stack(divided, entry => entry.Regions!.Columns, start, entry => entry.Regions!).Save(path);
        }
        else if (Starts(path, start))
        {
            File.Delete(path);
        }
    }

    // Each movie's events are read again as they are written, so that memory does not grow with the study.
    private static Table EventsOf(Entry entry) =>
        EventTables.Events(ResultReader.Read(entry.Outcome.Movie.Folder, EventDetails.Measurements));

    private static Table Stack(
        Entry[] entries,
        Func<Entry, IEnumerable<string>> columnsOf,
        string[] start,
        Func<Entry, Table> tableOf)
    {
        string[] columns = [.. start.Union(entries.SelectMany(columnsOf))];
        IEnumerable<object?[]> Rows(Entry entry)
        {
            Table table = tableOf(entry);
            int[] places = Array.ConvertAll(columns[1..], table.Columns.ToList().IndexOf);
            return table.Rows.Select(row => (object?[])[entry.Name, .. places.Select(place => place < 0 ? null : row[place])]);
        }

        return new Table(columns, entries.SelectMany(Rows));
    }

    private static bool Starts(string path, string[] columns) =>
        File.Exists(path)
        && File.ReadLines(path).FirstOrDefault("").StartsWith(string.Join(',', columns), StringComparison.Ordinal);

    // What the tables need of one movie, without its events.
    private sealed record Entry(MovieOutcome Outcome)
    {
        public string Name => Outcome.Movie.Name;

        public RunRecord? Record { get; private init; }

        public Dictionary<string, object?> Summary { get; private init; } = [];

        public IReadOnlyList<string> EventColumns { get; private init; } = [];

        public Table? Regions { get; private init; }

        public bool IsUnreadable { get; private init; }

        public static Entry Of(MovieOutcome outcome)
        {
            if (outcome.Error is not null)
            {
                return new Entry(outcome);
            }

            try
            {
                MovieResult result = ResultReader.Read(outcome.Movie.Folder, EventDetails.Measurements);
                Table? regions = result.Regions.Names.Count > 0 ? ResultTables.Regions(result, outcome.Movie.Name) : null;
                return new Entry(outcome)
                {
                    Record = result.Record,
                    Summary = ResultTables.SummaryCells(result),
                    EventColumns = EventTables.Events(result).Columns,
                    Regions = regions is null ? null : regions with { Rows = [.. regions.Rows] },
                };
            }
            catch (InputException exception)
            {
                return new Entry(outcome with { Error = exception.Message }) { IsUnreadable = true };
            }
        }
    }
}
