namespace AstroBeats.Results;

/// <summary>A result folder that is being read. Only the files that its record lists are the result's.</summary>
internal sealed record SavedFolder(string Folder, RunRecord Record)
{
    /// <summary>The path of a file of the result; null when it was not written, or is gone.</summary>
    public string? Find(string name)
    {
        string path = Path.Combine(Folder, name);
        return Record.Files.ContainsKey(name) && File.Exists(path) ? path : null;
    }

    public List<TableRow>? Rows(string name) => Find(name) is { } path ? TableRow.ReadAll(path).Rows : null;

    /// <summary>The path of a file that the figures would be wrong without; null when it was not written.</summary>
    public string? Need(string name) =>
        Find(name)
        ?? (
            Record.Files.ContainsKey(name)
                ? throw new InputException(
                    Folder,
                    $"Its {name} is gone, and the rates depend on it.",
                    "Put it back, or run the movie again.")
                : null);
}
