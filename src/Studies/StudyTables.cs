using AstroBeats.Formats;

namespace AstroBeats.Studies;

/// <summary>The two tables of a study: a row for each movie, and the events of them all. They are made from the result folders.</summary>
internal static class StudyTables
{
    private static readonly string[] SummaryStart = ["movie", "status"], EventsStart = ["movie", "id", "frame", "y", "x", "kind"];

    public static bool ExistIn(string output) => Starts(Path.Combine(output, ResultFiles.Summary), SummaryStart);

    /// <summary>Refuses, before any work is done, a folder in which the tables would replace other files.</summary>
    public static void CheckRoom(string output)
    {
        foreach (var (name, start) in new[] { (ResultFiles.Summary, SummaryStart), (ResultFiles.Events, EventsStart) })
        {
            if (Path.Combine(output, name) is var path && Path.Exists(path) && !Starts(path, start))
            {
                throw new InputException(
                    path, "It is not a study's table as AstroBeats writes it, so it is left alone.", "Move it, or use another -o.");
            }
        }
    }

    public static void Write(string output, IReadOnlyList<MovieOutcome> outcomes)
    {
        CheckRoom(output);
        Events([.. outcomes.Where(outcome => outcome.Error is null).Select(outcome => outcome.Movie)])
            .Save(Path.Combine(output, ResultFiles.Events));
        Summary(outcomes).Save(Path.Combine(output, ResultFiles.Summary));
    }

    private static Table Summary(IReadOnlyList<MovieOutcome> outcomes)
    {
        RunRecord?[] records = [.. outcomes.Select(outcome => outcome.Error is null ? RunRecordReader.Find(outcome.Movie.Folder) : null)];
        string[] figures = [.. records.SelectMany(record => record?.Summary.Keys ?? []).Prepend("events").Distinct()];
        object?[] Row(MovieOutcome outcome, RunRecord? record) =>
        [
            outcome.Movie.Name,
            outcome.Error is null ? "done" : "failed",
            .. figures.Select(name => record?.Summary.GetValueOrDefault(name, double.NaN)),
            record?.Input.Frames,
            record?.Calibration.PixelSize,
            record?.Calibration.FrameRate,
            string.Join(' ', record?.Warnings ?? []),
            outcome.Error,
            outcome.Movie.Path,
        ];

        string[] columns = [.. SummaryStart, .. figures, "frames", "pixel_size_um", "frame_rate_hz", "warnings", "error", "input"];
        return new(columns, outcomes.Zip(records, Row));
    }

    // One movie's table at a time, so that memory does not grow with the study.
    private static Table Events(StudyMovie[] movies)
    {
        static (string[] Columns, List<TableRow> Rows) Read(StudyMovie movie) =>
            TableRow.ReadAll(Path.Combine(movie.Folder, ResultFiles.Events));

        string[] columns = [.. EventsStart.Skip(1).Union(movies.SelectMany(movie => Read(movie).Columns))];
        IEnumerable<object?[]> Rows(StudyMovie movie)
        {
            var (own, rows) = Read(movie);
            object? Cell(TableRow row, string column) =>
                !own.Contains(column) ? null : column == "kind" ? row.Text(column) : row.Number(column);
            return rows.Select(row => columns.Select(column => Cell(row, column)).Prepend(movie.Name).ToArray());
        }

        return new([EventsStart[0], .. columns], movies.SelectMany(Rows));
    }

    private static bool Starts(string path, string[] columns) =>
        File.Exists(path) && File.ReadLines(path).FirstOrDefault("").StartsWith(string.Join(',', columns), StringComparison.Ordinal);
}
