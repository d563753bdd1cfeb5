namespace AstroBeats.Results;

/// <summary>
/// Carries over what a rerun must not lose: reviews, whatever else the user added, and result files that they edited.
/// </summary>
internal static class UserFiles
{
    private const string WholeFile = "xxh3:";
    private const long SampledBytes = 1 << 20;

    /// <summary>Gives the user's files a second name in the new result, so that they are in the folder at every moment.</summary>
    public static void Link(string from, RunRecord? record, string to)
    {
        foreach (string path in Directory.GetFiles(from))
        {
            string name = Path.GetFileName(path);
            string link = Path.Combine(to, name);
            if (record?.Files.ContainsKey(name) != true && !Path.Exists(link) && new FileInfo(path).LinkTarget is null)
            {
                FileSystemCalls.TryLink(path, link);
            }
        }
    }

    /// <summary>Moves the user's files from a replaced or abandoned result to the current one, and deletes the rest.</summary>
    public static void Rescue(string from, string to, ICollection<string> notes)
    {
        // A folder with no record was never finished, or held no more than a review.
        RunRecord? record = RunRecordReader.Find(from);
        bool isUnfinished = record is null && File.Exists(Path.Combine(from, ResultFiles.Events));
        foreach (FileSystemInfo entry in new DirectoryInfo(from).GetFileSystemInfos())
        {
            string destination = Path.Combine(to, entry.Name);
            if (entry.Name == ResultFiles.Record)
            {
                continue;
            }

            bool isReview = IsReview(entry.Name) && !(isUnfinished && entry.Name == ResultFiles.Reviewed);
            bool isOurs = record is null ? !isReview : IsAsWritten(entry, record);
            if (isOurs || IsSameFile(entry, new FileInfo(destination)))
            {
                entry.Delete();
                continue;
            }

            Directory.CreateDirectory(to);
            if (Path.Exists(destination) || record?.Files.ContainsKey(entry.Name) == true)
            {
                SetAside(entry.FullName, destination, notes);
            }
            else
            {
                Move(entry.FullName, destination);
            }
        }
    }

    public static bool IsReview(string name) => name.StartsWith("review", StringComparison.Ordinal);

    /// <summary>Whether a file is one that the run wrote, unchanged.</summary>
    public static bool IsAsWritten(FileSystemInfo entry, RunRecord record)
    {
        if (entry is not FileInfo { LinkTarget: null } file || !record.Files.TryGetValue(entry.Name, out string? written))
        {
            return false;
        }

        if (written.StartsWith(WholeFile, StringComparison.Ordinal))
        {
            return written == DigestOf(file.FullName);
        }

        // Release 1.0.0 kept only a sample of a large file. It wrote the record last, so a file that is newer was edited.
        DateTime recorded = File.GetLastWriteTimeUtc(Path.Combine(file.DirectoryName!, ResultFiles.Record));
        return written == Fingerprint.Of([file.FullName]) && (file.Length <= SampledBytes || file.LastWriteTimeUtc <= recorded);
    }

    /// <summary>What the record keeps of a file. It covers every byte.</summary>
    public static string DigestOf(string path) => WholeFile + Digest.OfFile(path);

    /// <summary>
    /// Moves a file to a free name like <paramref name="wanted"/>: events.kept.csv, events.kept-2.csv and so on.
    /// </summary>
    public static void SetAside(string path, string wanted, ICollection<string> notes)
    {
        string free = Enumerable.Range(1, int.MaxValue)
            .Select(n => Path.ChangeExtension(wanted, (n == 1 ? "kept" : $"kept-{n}") + Path.GetExtension(wanted)))
            .First(name => !Path.Exists(name));
        Move(path, free);
        notes.Add($"{wanted} was not as AstroBeats wrote it, so it is kept as {Path.GetFileName(free)}.");
    }

    // Directory.Move renames files and links too, and never falls back to copying.
    private static void Move(string from, string to)
    {
        if (new FileInfo(from) is { LinkTarget: not null } link && !Directory.Exists(from))
        {
            link.MoveTo(to);
        }
        else
        {
            Directory.Move(from, to);
        }
    }

    private static bool IsSameFile(FileSystemInfo entry, FileInfo other) =>
        entry is FileInfo { LinkTarget: null } file && other.Exists && file.Length == other.Length
        && file.LastWriteTimeUtc == other.LastWriteTimeUtc && DigestOf(file.FullName) == DigestOf(other.FullName);
}
