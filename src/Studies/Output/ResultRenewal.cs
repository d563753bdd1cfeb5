using AstroBeats.Reports;

namespace AstroBeats.Studies;

/// <summary>
/// Brings a saved result up to date with its review and with the rows that the user has deleted from its event table.
/// It detects nothing anew, and writes every file that depends on the events again.
/// </summary>
/// <param name="folder">The result folder.</param>
/// <param name="movie">The frames, for the pictures; null when they can no longer be found.</param>
/// <param name="repeat">
/// Runs the result's own pipeline again, when its stages are needed for an added event or their files.
/// </param>
internal sealed class ResultRenewal(string folder, Movie? movie, Func<RunRecord, Run>? repeat)
{
    // The file by which each output shows that it was written.
    private static readonly (string File, Outputs Output)[] Signs =
    [
        (ResultFiles.Events, Outputs.Events), (ResultFiles.Labels, Outputs.Labels), (ResultFiles.Dendrites, Outputs.Dendrites),
        (ResultFiles.Overview, Outputs.Overview), (ResultFiles.Rois, Outputs.Rois), (ResultFiles.Traces, Outputs.Traces),
        (ResultFiles.Sites, Outputs.Sites), (ResultFiles.Summary, Outputs.Summary), (ResultFiles.Report, Outputs.Report),
        (ResultFiles.Gif, Outputs.Gif), (MovieFigures.MapFile, Outputs.Figures), (ResultFiles.SiteTraces, Outputs.SiteTraces),
    ];

    /// <summary>Outputs to write even if the result lacks them.</summary>
    public Outputs Added { get; init; }

    public int? Threads { get; init; }

    /// <summary>Whether the folder's files no longer show the result that reading it gives.</summary>
    /// <param name="result">What <see cref="ResultReader"/> has just read from the folder.</param>
    /// <param name="written">The folder's record.</param>
    public static bool IsDue(MovieResult result, RunRecord written) =>
        result.Record.ReviewDigest != written.ReviewDigest
        || result.Summary.Any(figure => written.Summary.TryGetValue(figure.Key, out double old) && Differ(figure.Value, old));

    /// <summary>The sensitivity table of a folder; null when it was not measured.</summary>
    public static Table? SensitivityIn(string folder)
    {
        string path = Path.Combine(folder, ResultFiles.Sensitivity);
        if (!File.Exists(path))
        {
            return null;
        }

        var (columns, rows) = TableRow.ReadAll(path);
        return new Table(columns, rows.ConvertAll(row => Array.ConvertAll(columns, row.NumberOrText)));
    }

    /// <summary>Writes the folder and the tables of the study that it is in, and returns the result.</summary>
    public MovieResult Write(ICollection<string> notes, CancellationToken cancellation)
    {
        MovieResult result;
        try
        {
            using var held = new FolderLock(folder, cancellation);
            using var staged = new StagedFolder(held, notes);
            RunRecord earlier = ResultReader.ReadRecord(folder);
            result = ResultReader.Read(folder, masks: true, cancellation);
            string[] stageFiles = [.. earlier.Stages.SelectMany(stage => stage.Files).Where(earlier.Files.ContainsKey)];
            bool lacksMasks = result.Detected.Any(transient => transient.Extent.Volume == 0)
                && earlier.Files.ContainsKey(ResultFiles.Rois);
            Run? run = result.Review.Unmeasured.Count > 0 || stageFiles.Length > 0 || lacksMasks ? Repeat(earlier, notes) : null;
            result = run is null ? result : run.Complete(WithMasksOf(run, result), cancellation);

            var subject = new Subject(ResultWriter.NameOf(folder), result, movie, cancellation);
            Outputs outputs = OutputsOf(earlier, notes) | (stageFiles.Length > 0 ? Outputs.Stages : Outputs.None);
            List<OutputFile> files = OutputFiles.Choose(subject, run, outputs, SensitivityIn(folder), []);
            if (run is null && stageFiles.Length > 0)
            {
                notes.Add(
                    $"{string.Join(", ", stageFiles)} could not be written again, and may show the events as they were before.");
            }

            string[] unchanged = [ResultFiles.Signal, ResultFiles.Sensitivity, ResultFiles.SiteTraces, .. stageFiles];
            files.AddRange(
                unchanged.Except(files.Select(file => file.Name)).Where(name => IsAsWritten(name, earlier)).Select(Copy));
            ResultWriter.Fill(staged, files, result.Record, Threads, cancellation);
            ResultWriter.Commit(staged, held, earlier, notes);
        }
        catch (Exception exception) when (DiskFile.IsDiskFailure(exception))
        {
            throw DiskFile.Failure(folder, exception);
        }

        StudyTables.RenewAround(folder, notes);
        return result;
    }

    // Tables keep seven digits, so a figure that was worked out from them again differs a little.
    private static bool Differ(double now, double before) => Math.Abs(now - before) > 1e-5 * Math.Abs(before);

    // A folder without a label stack does not hold the outlines that its ROIs need.
    private static MovieResult WithMasksOf(Run run, MovieResult result)
    {
        ILookup<Voxel, Transient> again = run.Result.Detected.ToLookup(transient => transient.Peak);
        IEnumerable<Transient> outlined = result.Detected.Select(transient =>
            transient.Extent.Volume == 0 && again[transient.Peak].FirstOrDefault() is { } same
                ? transient with { Voxels = same.Voxels }
                : transient);
        return new MovieResult(result.Facts, result.Detected.With(outlined), result.Review.State);
    }

    private Run? Repeat(RunRecord record, ICollection<string> notes)
    {
        const string Lack = "Events that the review adds are counted, but cannot be outlined or measured";
        try
        {
            return repeat is not null ? repeat(record) : throw new UsageException("That needs the movie.");
        }
        catch (Exception exception) when (exception is UsageException or InputException or StageException)
        {
            notes.Add($"{Lack}. {exception.Message} `astrobeats run` on the movie does it.");
            return null;
        }
    }

    private Outputs OutputsOf(RunRecord earlier, ICollection<string> notes)
    {
        Outputs outputs =
            Signs.Where(sign => earlier.Files.ContainsKey(sign.File)).Aggregate(Added, (all, sign) => all | sign.Output);
        outputs |= File.Exists(Path.Combine(folder, ResultFiles.Reviewed)) ? Outputs.Reviewed : Outputs.None;
        if (movie is null && outputs.HasFlag(Outputs.Gif))
        {
            notes.Add($"{ResultFiles.Gif} is removed: it showed the events as they were before, and drawing it needs the movie.");
            return outputs & ~Outputs.Gif;
        }

        return outputs;
    }

    private bool IsAsWritten(string name, RunRecord record) =>
        new FileInfo(Path.Combine(folder, name)) is { Exists: true } file && UserFiles.IsAsWritten(file, record);

    private OutputFile Copy(string name) => new(name, stream =>
    {
        using FileStream source = File.OpenRead(Path.Combine(folder, name));
        source.CopyTo(stream);
    });
}
