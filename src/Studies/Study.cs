namespace AstroBeats.Studies;

/// <summary>Makes more tables, by file name, for a finished run's folder.</summary>
internal delegate IReadOnlyDictionary<string, Table> ExtraTables(Run run, Action<RunProgress>? progress);

/// <summary>One pipeline with one set of options, to apply to any number of movies, here or in a cluster's tasks.</summary>
/// <param name="pipeline">The validated stages.</param>
/// <param name="recipe">The identity of the recipe's text.</param>
/// <param name="options">How to open each movie.</param>
/// <param name="plugins">The installed plugins.</param>
internal sealed class Study(Pipeline pipeline, string recipe, RecordingOptions options, PluginCatalog plugins)
{
    private const string OutputsName = "outputs";

    public IReadOnlyDictionary<string, string> Key { get; } = RunKey.Of(pipeline, recipe, options, plugins);

    public Outputs Outputs { get; init; } = Outputs.Default;

    public int Threads { get; init; } = Processors.Allowed;

    /// <summary>Whether the command names a single movie.</summary>
    public bool IsOneMovie { get; init; }

    /// <summary>The files that <see cref="MakeExtras"/> adds.</summary>
    public IReadOnlyList<string> ExtraFiles { get; init; } = [];

    public ExtraTables? MakeExtras { get; init; }

    public CancellationToken Cancellation { get; init; }

    /// <summary>Whether the movie's folder holds the result that running it would give.</summary>
    /// <param name="movie">The movie.</param>
    /// <param name="reason">Why an earlier result will not do; null when there is none, or when it will.</param>
    public bool IsCurrent(StudyMovie movie, out string? reason)
    {
        reason = null;
        try
        {
            if (RunRecordReader.Find(movie.Folder) is not { } record)
            {
                return false;
            }

            reason = WhyOutOfDate(movie, record);
            return reason is null;
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            // Whatever is wrong with the movie or its folder, running it reports it for this movie alone.
            return false;
        }
    }

    public StudyInput Open(StudyMovie movie) =>
        StudyInput.Open(movie, options, plugins.Readers, Threads, IsOneMovie, Cancellation);

    /// <summary>Analyses a movie and writes its folder. Gives the result, and what the user should know of their files.</summary>
    public (MovieResult Result, IReadOnlyList<string> Notes) Analyse(
        StudyMovie movie,
        StudyInput input,
        Action<RunProgress>? progress)
    {
        ResultFolder.Check(movie.Folder, input.Recording.Input, input.Recording.Files);
        CheckWritable(Path.GetDirectoryName(movie.Folder)!);

        if (Threads > 1)
        {
            Rehearsal.Start(pipeline);
        }

        // Writing counts as a last step.
        int steps = pipeline.Count + 1;
        Run run = new Runner(input.Recording, Threads).Run(
            pipeline,
            step => progress?.Invoke(step with { Count = steps }),
            Cancellation);
        IReadOnlyDictionary<string, Table>? extras = MakeExtras?.Invoke(run, progress);
        progress?.Invoke(new RunProgress("Writing", steps - 1, steps, 0));
        var study = new Dictionary<string, string>(Key) { [OutputsName] = OutputNames.Format(Outputs) };
        input.Stamp.AddTo(study);
        IReadOnlyList<string> notes = ResultWriter.Write(run, movie.Folder, Outputs, Threads, extras, study, Cancellation);
        return (run.ReviewedIn(movie.Folder, Cancellation), notes);
    }

    private string? WhyOutOfDate(StudyMovie movie, RunRecord record)
    {
        if (!record.Study.TryGetValue(OutputsName, out string? written))
        {
            return "its result was made by another command";
        }

        if (RunKey.Difference(Key, record.Study) is { } part)
        {
            return $"the {part} changed";
        }

        if (!OutputNames.Parse(written).HasFlag(Outputs) || !ExtraFiles.All(record.Files.ContainsKey))
        {
            return "more outputs are wanted";
        }

        if (ReviewState.In(movie.Folder, record.Input).Digest != record.ReviewDigest)
        {
            return "its review changed";
        }

        string? lost = record.Files.Keys.FirstOrDefault(name => !IsIntact(movie.Folder, name, record));
        if (lost is not null || record.DeletedRows > 0)
        {
            return $"{lost ?? ResultFiles.Events} was changed or deleted";
        }

        if (record.ReviewDigest.Length > 0 && record.Files.ContainsKey(ResultFiles.Events)
            && ResultReader.Read(movie.Folder, EventDetails.Measurements).Review.Unmeasured.Count > 0)
        {
            return "its review adds events that are not measured";
        }

        return StampOf(movie).Matches(record) ? null : "the movie changed";
    }

    // Before the analysis, and without creating the folder, which a failed or cancelled run should not leave behind.
    private static void CheckWritable(string output)
    {
        string existing = output;
        while (!Path.Exists(existing) && Path.GetDirectoryName(existing) is { } parent)
        {
            existing = parent;
        }

        if (File.Exists(existing))
        {
            throw new InputException(existing, "It is a file, and the results need a folder.", "Choose another with -o.");
        }

        try
        {
            File.Create(Path.Combine(existing, $".astrobeats-{Path.GetRandomFileName()}"), 0, FileOptions.DeleteOnClose)
                .Dispose();
        }
        catch (Exception exception) when (DiskFile.IsDiskFailure(exception))
        {
            throw DiskFile.Failure(output, exception);
        }
    }

    // The study's table is made from events.csv. Other files may be redrawn or annotated without costing a run.
    private static bool IsIntact(string folder, string name, RunRecord record) =>
        new FileInfo(Path.Combine(folder, name)) is { Exists: true } file
            && (name != ResultFiles.Events || UserFiles.IsAsWritten(file, record));

    private InputStamp StampOf(StudyMovie movie)
    {
        using MovieFile file = MovieOpener.OpenSequential(movie.Path, options.Selection, plugins.Readers);
        return new InputStamp(file.Info.Files.Count > 0 ? file.Info.Files : [movie.Path], IsOneMovie, Cancellation);
    }
}
