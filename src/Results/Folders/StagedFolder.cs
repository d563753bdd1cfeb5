namespace AstroBeats.Results;

/// <summary>
/// A hidden folder beside a result's place, which takes that place in one step once it is complete.
/// What a killed process left of one is put right when the next is made.
/// </summary>
internal sealed class StagedFolder : IDisposable
{
    // One level down, so that `out/*/events.csv` never matches an unfinished result.
    private const string New = "new";
    private const string Old = "old";

    private readonly string target;
    private readonly string work;
    private readonly ICollection<string> notes;
    private bool holdsEarlierResult;
    private bool isCleared;

    /// <param name="held">The lock on the result folder.</param>
    /// <param name="notes">Receives what the user should be told about their files.</param>
    public StagedFolder(FolderLock held, ICollection<string> notes)
    {
        target = held.Folder;
        work = $"{held.Prefix}-{Guid.NewGuid():N}";
        this.notes = notes;
        foreach (
            string abandoned in Directory.GetDirectories(Path.GetDirectoryName(target)!, Path.GetFileName(held.Prefix) + "-*"))
        {
            Clear(abandoned);
        }

        Folder = Directory.CreateDirectory(Path.Combine(work, New)).FullName;
    }

    /// <summary>
    /// Held from a commit until the user's files are back. Without hard links a review is missing from its folder for that
    /// moment, and a decision made then would start a second one.
    /// </summary>
    public static Lock Swapping { get; } = new();

    /// <summary>Where to write the files.</summary>
    public string Folder { get; }

    /// <summary>Puts the folder in place, with the user's files from the one it replaces.</summary>
    /// <param name="earlier">The record of the result that is there now.</param>
    /// <param name="trySwap">Exchanges two folders in one step, where the system can.</param>
    public void Commit(RunRecord? earlier, Func<string, string, bool> trySwap)
    {
        if (Directory.Exists(target))
        {
            UserFiles.Link(target, earlier, Folder);
            if (!OperatingSystem.IsWindows())
            {
                File.SetUnixFileMode(Folder, File.GetUnixFileMode(target));
            }

            holdsEarlierResult = true;
        }

        FolderSwap.Replace(Folder, target, Path.Combine(work, Old), trySwap);
    }

    public void Dispose()
    {
        if (holdsEarlierResult)
        {
            holdsEarlierResult = false;
            isCleared = true;
            Clear(work);
        }
        else if (!isCleared && Directory.Exists(work))
        {
            Directory.Delete(work, recursive: true);
        }
    }

    // Safe at whatever point the writer stopped: nothing is deleted until the user's files are back in the result.
    private void Clear(string folder)
    {
        string fresh = Path.Combine(folder, New);
        string old = Path.Combine(folder, Old);
        try
        {
            FolderSwap.Recover(target, old);
            foreach (string leftover in new[] { old, fresh }.Where(Directory.Exists))
            {
                UserFiles.Rescue(leftover, target, notes);
            }

            Directory.Delete(folder, recursive: true);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or InputException)
        {
            notes.Add($"{folder} holds files of an earlier result and could not be cleared: {exception.Message}");
        }
    }
}
