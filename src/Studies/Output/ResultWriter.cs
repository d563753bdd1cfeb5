using AstroBeats.Formats;
using AstroBeats.Imaging;

namespace AstroBeats.Studies;

/// <summary>Saves a run as a result folder, which appears whole or not at all.</summary>
internal static class ResultWriter
{
    /// <summary>Writes the folder, replacing an earlier result of the same movie and keeping the user's files in it.</summary>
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
        RunRecord record = study is null ? run.Result.Record : run.Result.Record with { Study = study };
        List<OutputFile> files = OutputFile.Choose(run, folder, outputs, tables, notes, cancellation);
        try
        {
            using var held = new FolderLock(folder, cancellation);
            using var staged = new StagedFolder(held, notes);
            IEnumerable<string> parameters = record.Stages.SelectMany(stage => stage.Parameters.Values);
            RunRecord? earlier = ResultFolder.Check(folder, record.Input, run.Recording.Files.Concat(parameters));
            string PathOf(OutputFile file) => Path.Combine(staged.Folder, file.Name);
            ParallelLoop.For(
                files.Count, threads ?? Environment.ProcessorCount, i =>
                    DiskFile.Create(PathOf(files[i]), files[i].Write), null, cancellation);
            record = record with { Files = files.ToDictionary(file => file.Name, file => Fingerprint.Of([PathOf(file)])) };
            DiskFile.Write(Path.Combine(staged.Folder, ResultFiles.Record), stream => RunRecordWriter.Write(stream, record));
            cancellation.ThrowIfCancellationRequested();
            staged.Commit(earlier, FileSystemCalls.TrySwap);
        }
        catch (Exception exception) when (DiskFile.IsDiskFailure(exception))
        {
            throw DiskFile.Failure(folder, exception);
        }

        return notes;
    }
}
