using AstroBeats.Imaging;
using AstroBeats.Reports;

namespace AstroBeats.Studies;

/// <summary>Saves a run as a result folder, which appears whole or not at all.</summary>
internal static class ResultWriter
{
    /// <summary>
    /// Writes the folder under the review that it holds. It replaces an earlier result of the same part of the same movie,
    /// and keeps the user's files in it.
    /// </summary>
    /// <param name="run">The run, with its recording still open.</param>
    /// <param name="folder">The result folder itself; <see cref="ResultFolder.For"/> names it.</param>
    /// <param name="outputs">What to write besides <c>run.json</c>.</param>
    /// <param name="threads">How many files to write at once; as many as there are processors when null.</param>
    /// <param name="tables">More tables by file name, such as <see cref="ResultFiles.Sensitivity"/>.</param>
    /// <param name="study">Becomes <see cref="RunRecord.Study"/>.</param>
    /// <param name="cancellation">Stops the writing, and leaves the folder as it was.</param>
    /// <returns>What to tell the user, such as that a file they edited was kept under another name.</returns>
    public static IReadOnlyList<string> Write(
        Run run,
        string folder,
        Outputs outputs,
        int? threads = null,
        IReadOnlyDictionary<string, Table>? tables = null,
        IReadOnlyDictionary<string, string>? study = null,
        CancellationToken cancellation = default)
    {
        var notes = new List<string>();
        InputRecord movie = run.Recording.Input;
        try
        {
            using var held = new FolderLock(folder, cancellation);
            using var staged = new StagedFolder(held, notes);
            IEnumerable<string> parameters = run.Result.Record.Stages.SelectMany(stage => stage.Parameters.Values);
            string[] inputs = [.. run.Recording.Files, .. parameters];
            ResultFolder.Check(folder, movie, inputs);

            string own = MovieParts.FolderOf(held.Folder, movie);
            RunRecord? earlier = ResultFolder.Check(own, movie, inputs);
            MovieResult result = run.ReviewedIn(own, cancellation);
            outputs |= File.Exists(Path.Combine(own, ResultFiles.Reviewed)) ? Outputs.Reviewed : Outputs.None;
            var subject = new Subject(NameOf(folder), result, run.Recording.Movie, cancellation);
            List<OutputFile> files = OutputFiles.Choose(
                subject,
                run,
                outputs,
                tables?.GetValueOrDefault(ResultFiles.Sensitivity),
                notes);
            files.AddRange(tables?.Select(table => new OutputFile(table.Key, table.Value.Write)) ?? []);
            Fill(staged, files, study is null ? result.Record : result.Record with { Study = study }, threads, cancellation);

            MovieParts.MakeRoom(held.Folder, movie, notes);
            Commit(staged, held, earlier, notes);
        }
        catch (Exception exception) when (DiskFile.IsDiskFailure(exception))
        {
            throw DiskFile.Failure(folder, exception);
        }

        return notes;
    }

    /// <summary>What a result is called in its own tables and pictures.</summary>
    public static string NameOf(string folder) => Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder)));

    /// <summary>Writes the files, and then the record that lists them.</summary>
    public static void Fill(
        StagedFolder staged,
        List<OutputFile> files,
        RunRecord record,
        int? threads,
        CancellationToken cancellation)
    {
        string[] digests = new string[files.Count];
        void WriteOne(int index)
        {
            string path = Path.Combine(staged.Folder, files[index].Name);
            DiskFile.Create(path, files[index].Write);
            digests[index] = UserFiles.DigestOf(path);
        }

        ParallelLoop.For(files.Count, threads ?? Environment.ProcessorCount, WriteOne, null, cancellation);
        record = record with { Files = files.Zip(digests).ToDictionary(file => file.First.Name, file => file.Second) };
        DiskFile.Write(Path.Combine(staged.Folder, ResultFiles.Record), stream => RunRecordWriter.Write(stream, record));
        cancellation.ThrowIfCancellationRequested();
    }

    /// <summary>Puts the new folder in place, and the user's files in it.</summary>
    public static void Commit(StagedFolder staged, FolderLock held, RunRecord? earlier, ICollection<string> notes)
    {
        bool isWorkingFolder = Directory.Exists(".") && FileSystemCalls.RealPath(".") == held.Folder;
        lock (StagedFolder.Swapping)
        {
            staged.Commit(earlier, FileSystemCalls.TrySwap);
            if (isWorkingFolder)
            {
                Environment.CurrentDirectory = held.Folder;
                notes.Add(
                    "The working folder was replaced by a new one. In a shell that is in it, type `cd .` to see the new files.");
            }

            staged.Dispose();
        }
    }
}
