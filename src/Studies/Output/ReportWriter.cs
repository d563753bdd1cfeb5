using AstroBeats.Reports;

namespace AstroBeats.Studies;

/// <summary>
/// Draws a saved result again: its report, and if asked its overlay GIF. A folder that is out of date is renewed.
/// </summary>
internal static class ReportWriter
{
    /// <summary>Writes the files and returns their paths, the report's first.</summary>
    /// <param name="folder">The result folder.</param>
    /// <param name="options">The movie, the destination and what to draw.</param>
    /// <param name="readers">The plugins' readers.</param>
    /// <param name="notes">Receives what the user should be told.</param>
    /// <param name="cancellation">Stops the drawing, and leaves each file as it was.</param>
    public static List<string> Write(
        string folder, ReportOptions options, IEnumerable<IMovieReader> readers, ICollection<string> notes,
        CancellationToken cancellation)
    {
        folder = Path.TrimEndingDirectorySeparator(Path.GetFullPath(ResultReader.FolderOf(folder)));
        string report = options.ReportPath(folder);
        string gif = options.Output is null ? Path.Combine(folder, ResultFiles.Gif) : Path.ChangeExtension(report, "gif");
        RunRecord record = ResultReader.ReadRecord(folder);
        try
        {
            if (options.Output is not null)
            {
                RefuseStrangers(report, options.Gif ? gif : null);
            }

            MovieResult result = ResultReader.Read(folder, masks: true, cancellation);
            using Recording? recording = OpenMovie(record, options, readers, notes);
            bool canMeasure = result.Review.Unmeasured.Count > 0 && recording is not null;
            if (options.Output is null && (ResultRenewal.IsDue(result, record) || canMeasure))
            {
                Run Repeat(RunRecord saved) =>
                    new Runner(recording!).Run(RecordedPipeline.Of(saved, options.Plugins(), null), null, cancellation);
                var renewal = new ResultRenewal(folder, recording?.Movie, recording is null ? null : Repeat)
                {
                    Added = Outputs.Report | (options.Gif ? Outputs.Gif : 0) | (options.Figures ? Outputs.Figures : 0),
                };
                foreach (string caution in renewal.Write(notes, cancellation).Record.Cautions)
                {
                    notes.Add(caution);
                }

                return options.Gif ? [report, gif] : [report];
            }

            // Writing elsewhere takes no lock, so that a result on a read-only disk can be drawn.
            using FolderLock? held = options.Output is null ? new FolderLock(folder, cancellation) : null;
            var subject = new Subject(Path.GetFileName(folder), result, recording?.Movie, cancellation);
            Table? sensitivity = ResultRenewal.SensitivityIn(folder);
            List<OutputFile> files = [new(report, stream => MovieReport.Write(stream, subject, sensitivity))];
            files.AddRange(options.Gif ? [new(gif, stream => OverlayGif.Write(stream, subject))] : []);
            OutputFile[] figures = options.Figures ? [.. FiguresBeside(report, held is not null, subject, sensitivity)] : [];
            files.AddRange(figures);
            record = ResultReader.ReadRecord(folder);
            foreach (OutputFile file in files)
            {
                bool MayBeEdited() => held is null
                    ? figures.Contains(file) && !IsUnchanged(file)
                    : !UserFiles.IsAsWritten(new FileInfo(file.Name), record);
                if (File.Exists(file.Name) && MayBeEdited())
                {
                    UserFiles.SetAside(file.Name, file.Name, notes);
                }

                DiskFile.Write(file.Name, file.Write);
                record = held is null ? record : Register(file.Name, record);
            }

            return files.ConvertAll(file => file.Name);
        }
        catch (Exception exception) when (DiskFile.IsDiskFailure(exception))
        {
            throw DiskFile.Failure(report, exception);
        }
    }

    // Outside its result folder, a figure's name starts with its page's.
    private static IEnumerable<OutputFile> FiguresBeside(string report, bool isInResult, Subject subject, Table? sensitivity)
    {
        string PathOf(string name) =>
            isInResult ? Path.Combine(Path.GetDirectoryName(report)!, name) : $"{Path.ChangeExtension(report, null)}_{name}";
        return MovieFigures.Files(subject, sensitivity).Select(file => new OutputFile(PathOf(file.Name), file.Write));
    }

    private static bool IsUnchanged(OutputFile file)
    {
        using var written = new MemoryStream();
        file.Write(written);
        return File.ReadAllBytes(file.Name).SequenceEqual(written.ToArray());
    }

    // The pictures of another movie would be wrong, so a changed file counts as a missing one.
    private static Recording? OpenMovie(
        RunRecord record, ReportOptions options, IEnumerable<IMovieReader> readers, ICollection<string> notes)
    {
        try
        {
            return Recording.Reopen(record, options.Movie, readers);
        }
        catch (InputException exception) when (options is { Movie: null, Gif: false })
        {
            notes.Add($"The report has no pictures of the movie; if it has moved, give it with --movie. {exception.Message}");
            return null;
        }
        catch (InputException exception) when (options.Movie is null)
        {
            throw new InputException(
                "--gif", $"It needs the movie. {exception.Message}", "If it has moved, give it with --movie.", exception);
        }
    }

    // Outside a result folder there is no record, so a report is known by its generator, and a GIF by the report beside it.
    private static void RefuseStrangers(string report, string? gif)
    {
        if ((File.Exists(report) ? Page.IsOurs(report) ? null : report : File.Exists(gif) ? gif : null) is { } stranger)
        {
            throw new InputException(
                stranger, "The file exists and was not written by AstroBeats, so it is left alone.",
                "Choose another name with -o.");
        }
    }

    private static RunRecord Register(string path, RunRecord record)
    {
        var files = new Dictionary<string, string>(record.Files) { [Path.GetFileName(path)] = UserFiles.DigestOf(path) };
        record = record with { Files = files };
        DiskFile.Write(
            Path.Combine(Path.GetDirectoryName(path)!, ResultFiles.Record), stream => RunRecordWriter.Write(stream, record));
        return record;
    }
}
