namespace AstroBeats.Experiments;

/// <summary>
/// The files of a comparison's folder. Writing them again removes those that no longer belong, and keeps any that the user
/// edited, such as a figure made ready for a paper.
/// </summary>
internal sealed class OutputSet
{
    // A line for each file that was written: its digest, a space and its path from the folder.
    private const string Ledger = ".astrobeats-comparison";

    // Release 1.0.0 kept no ledger, so its files are known by name.
    private static readonly string[] Unrecorded =
        [ComparisonFiles.Report, ComparisonFiles.Movies, ComparisonFiles.Summary, ComparisonFiles.Tests];

    private readonly Dictionary<string, Action<Stream>> files = new(StringComparer.OrdinalIgnoreCase);

    public void Add(string name, Action<Stream> write) => files.Add(name, write);

    public void Add(string name, Table table) => Add(name, table.Write);

    /// <summary>
    /// A stem that, with this extension, no file has yet. Different names can give one stem, or differ only in case.
    /// </summary>
    public string FreeStem(string stem, string extension) =>
        Enumerable.Range(1, int.MaxValue).Select(n => n == 1 ? stem : $"{stem}-{n}")
            .First(free => !files.ContainsKey(free + extension));

    /// <summary>Writes every file aside first, so that a failure leaves the earlier comparison whole.</summary>
    /// <returns>What to tell the user about their own files.</returns>
    public List<string> Write(string folder, int threads = 1, CancellationToken cancellation = default)
    {
        string staging = Path.Combine(folder, $".astrobeats-{Guid.NewGuid():N}");
        try
        {
            string[] names = [.. files.Keys];
            string Staged(int index) => Path.Combine(staging, $"{index}");
            Directory.CreateDirectory(staging);
            Imaging.ParallelLoop.For(names.Length, threads, i => DiskFile.Create(Staged(i), files[names[i]]), null, cancellation);
            string[] ledger = [.. names.Select((name, index) => $"{Digest.OfFile(Staged(index), cancellation)} {name}")];
            File.WriteAllLines(Path.Combine(staging, Ledger), ledger);

            List<string> notes = ClearEarlier(folder);
            File.Move(Path.Combine(staging, Ledger), Path.Combine(folder, Ledger), overwrite: true);
            foreach (var (index, name) in names.Index())
            {
                Directory.CreateDirectory(Path.GetDirectoryName(Path.Combine(folder, name))!);
                File.Move(Staged(index), Path.Combine(folder, name), overwrite: true);
            }

            return notes;
        }
        catch (Exception exception) when (DiskFile.IsDiskFailure(exception))
        {
            throw DiskFile.Failure(folder, exception);
        }
        finally
        {
            if (Directory.Exists(staging))
            {
                Directory.Delete(staging, recursive: true);
            }
        }
    }

    private static Dictionary<string, string> ReadLedger(string folder)
    {
        static bool IsInside(string name) => !Path.IsPathRooted(name) && !name.Contains("..", StringComparison.Ordinal);
        string path = Path.Combine(folder, Ledger);
        return (File.Exists(path) ? File.ReadAllLines(path) : [])
            .Select(line => line.Split(' ', 2))
            .Where(words => words.Length == 2 && IsInside(words[1]))
            .DistinctBy(words => words[1])
            .ToDictionary(words => words[1], words => words[0]);
    }

    private List<string> ClearEarlier(string folder)
    {
        var notes = new List<string>();
        Dictionary<string, string> earlier = ReadLedger(folder);
        foreach (string name in files.Keys.Union(earlier.Keys).Union(Unrecorded))
        {
            string path = Path.Combine(folder, name);
            if (!File.Exists(path))
            {
                continue;
            }

            bool isOurs = earlier.TryGetValue(name, out string? digest)
                ? digest == Digest.OfFile(path)
                : Unrecorded.Contains(name) && files.ContainsKey(name);
            if (isOurs)
            {
                File.Delete(path);
            }
            else
            {
                UserFiles.SetAside(path, path, notes);
            }
        }

        return notes;
    }
}
