using AstroBeats.Evaluation;

namespace AstroBeats.Host.Tui;

/// <summary>An open movie with its result folder, its review, and the result saved there if that is what was opened.</summary>
internal sealed record Document(Recording Recording, string Folder, Review Review) : IDisposable
{
    public MovieResult? Saved { get; private init; }

    /// <summary>What <c>evaluate</c> made of the saved result: where each matched, false and missed event is.</summary>
    public IReadOnlyList<(Voxel Position, string Outcome)> Outcomes { get; private init; } = [];

    /// <summary>Whether the evaluation itself was asked for.</summary>
    public bool IsForVerifying { get; private init; }

    public IReadOnlyList<string> Warnings { get; private init; } = [];

    public string Name => Path.GetFileName(Path.TrimEndingDirectorySeparator(Recording.Input.Path));

    public Movie Movie => Recording.Movie;

    /// <summary>The result folder that a path means, by itself or by one of its tables; null for any other path.</summary>
    public static string? ResultFolderOf(string path) =>
        ResultReader.IsResult(path) ? path
        : File.Exists(path) && Path.GetExtension(path) is ".csv" or ".json" or ".jsonl"
            && Path.GetDirectoryName(Path.GetFullPath(path)) is { } folder && ResultReader.IsResult(folder) ? folder
        : null;

    /// <summary>Opens a movie, or a result together with its movie.</summary>
    public static Document Open(string path, ConsoleOptions options, CancellationToken cancellation)
    {
        string? folder = ResultFolderOf(path);
        MovieResult? saved = folder is null ? null : ResultReader.Read(folder, masks: true, cancellation);
        Recording recording = saved is null
            ? Recording.Open(path, options.Recording, options.Plugins.Readers)
            : OpenMovieOf(saved.Record, folder!, options);
        try
        {
            folder = Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder ?? ResultFolder.For(options.Output, path)));
            InputRecord input = recording.Input;
            if (saved is null)
            {
                // The folder may hold the result of other frames or another channel, whose review is not this part's.
                ResultFolder.Check(folder, input, recording.Files);
                folder = MovieParts.FolderOf(folder, input);
            }
            else if (input.Bounds != saved.Record.Input.Bounds)
            {
                throw new InputException(
                    input.Path, $"It no longer has the size that the result in {folder} records.", "Open the movie itself.");
            }

            var review = Review.Open(folder, input);
            List<string> warnings = [.. review.Warnings];
            if (saved is not null && saved.Record.Input.Fingerprint != input.Fingerprint)
            {
                warnings.Add($"{input.Path} has changed since this result was made.");
            }

            IReadOnlyList<EvaluationRow> evaluated = saved is null ? [] : EvaluationFile.Read(folder);
            if (evaluated.Count(row => !input.Bounds.Contains(row.Position)) is > 0 and int outside)
            {
                warnings.Add(
                    $"{EvaluationFile.Name} has {Numbers.Count(outside, "row")} outside the movie, which cannot be shown.");
            }

            return new Document(recording, folder, review)
            {
                Saved = saved,
                Outcomes = [.. evaluated.Where(row => input.Bounds.Contains(row.Position))
                    .Select(row => (row.Position, row.Outcome.ToString().ToLowerInvariant()))],
                IsForVerifying = Path.GetFileName(path) == EvaluationFile.Name,
                Warnings = warnings,
            };
        }
        catch
        {
            recording.Dispose();
            throw;
        }
    }

    public void Dispose() => Recording.Dispose();

    private static Recording OpenMovieOf(RunRecord record, string folder, ConsoleOptions options)
    {
        // A study that was copied to another machine usually keeps its movies near its results.
        string recorded = record.Input.Path;
        string name = Path.GetFileName(recorded);
        string? path = Path.Exists(recorded) || name.AsSpan().ContainsAny('*', '?')
            ? recorded
            : Array.Find([Path.Combine(folder, "..", name), Path.Combine(folder, "..", "..", name), name], Path.Exists);
        var asRecorded = RecordingOptions.Of(record);
        asRecorded = asRecorded with
        {
            Excluded = options.Recording.Excluded == FrameRanges.None ? asRecorded.Excluded : options.Recording.Excluded,
            PixelSize = options.Recording.PixelSize ?? asRecorded.PixelSize,
            FrameRate = options.Recording.FrameRate ?? asRecorded.FrameRate,
        };
        return Recording.Open(
            path ?? throw new InputException(
                folder, $"Its movie, {recorded}, is not there.", "Start the console in the folder that holds it now."),
            asRecorded,
            options.Plugins.Readers);
    }
}
