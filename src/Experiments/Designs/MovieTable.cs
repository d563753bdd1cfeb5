using System.Text;

namespace AstroBeats.Experiments;

/// <summary>A movie of a study, with its truth where that is given.</summary>
internal sealed record ListedMovie(string Path, string? Truth = null)
{
    public string Name { get; init; } = "";

    public string FullPath => System.IO.Path.TrimEndingDirectorySeparator(System.IO.Path.GetFullPath(Path));
}

/// <summary>A user's table with a row for each movie. Its paths start at its own folder.</summary>
internal sealed class MovieTable
{
    private static readonly string[] MovieNames = ["movie", "result", "path", "file", "filename", "file_name", "video"];

    /// <param name="path">A text table or a workbook.</param>
    /// <param name="encoding">Of a text table, where the user has said.</param>
    public MovieTable(string path, Encoding? encoding = null)
    {
        Table = UserTable.Read(path, [MovieNames], "Give it the header movie,group or movie,truth.", encoding);
        MovieColumn = Table.Column(MovieNames);
        TruthColumn = Table.Column("truth", "annotations");
        if (Table.Rows.Count == 0)
        {
            throw new InputException(path, "It lists no movie.", "Add a row for each.");
        }
    }

    public UserTable Table { get; }

    public int MovieColumn { get; }

    /// <summary>−1 when there is none.</summary>
    public int TruthColumn { get; }

    /// <summary>
    /// The movies with short names that tell them apart. One that is listed twice would count twice, and is refused.
    /// </summary>
    public static ListedMovie[] Named(IReadOnlyList<ListedMovie> movies)
    {
        if (movies.GroupBy(movie => movie.FullPath).FirstOrDefault(same => same.Count() > 1) is { } twice)
        {
            throw new InputException(
                twice.First().Path, "It is listed more than once, and the movie is the unit of the statistics.", "List it once.");
        }

        string[] NamesBy(Func<ListedMovie, string> name) => [.. movies.Select(name)];
        string[][] schemes =
        [
            NamesBy(movie => ResultFolder.NameOf(movie.Path)),
            NamesBy(movie => $"{Path.GetFileName(Path.GetDirectoryName(movie.FullPath))}_{ResultFolder.NameOf(movie.Path)}"),
            NamesBy(movie => $"{ResultFolder.NameOf(movie.Path)}_{Digest.ForName(movie.FullPath)}"),
        ];
        bool AllDiffer(string[] scheme) => scheme.Distinct(StringComparer.OrdinalIgnoreCase).Count() == movies.Count;
        string[] names = schemes.FirstOrDefault(AllDiffer, schemes[^1]);
        return [.. movies.Select((movie, index) => movie with { Name = names[index] })];
    }

    /// <summary>The movies, each with its truth where the table gives one.</summary>
    public ListedMovie[] Annotated() => Named([.. Table.Rows.Select(row =>
        new ListedMovie(Locate(row, MovieColumn), row[TruthColumn].Length == 0 ? null : Locate(row, TruthColumn)))]);

    /// <summary>A cell that must be filled in.</summary>
    public string Cell(UserRow row, int column) => row[column].Length > 0
        ? row[column]
        : throw new InputException(
            Table.Path, $"Line {row.Line} has no {Table.Header[column]}.", "Fill it in, or delete the row.");

    /// <summary>The file, folder or pattern that a cell names.</summary>
    public string Locate(UserRow row, int column) => Find(Cell(row, column)) ?? throw Missing(row, row[column]);

    /// <summary>
    /// The path that a text means, with either kind of slash and either form of its accents; null if there is none.
    /// </summary>
    public string? Find(string typed)
    {
        string folder = Path.GetDirectoryName(Table.Path) ?? "";
        string[] paths = [Path.Combine(folder, typed), Path.Combine(folder, typed.Replace('\\', '/'))];
        return Array.Find(paths, path => Path.Exists(path) || path.AsSpan().ContainsAny('*', '?')) ?? OnDisk(paths[^1]);
    }

    public InputException Missing(UserRow row, string typed)
    {
        string remedy = Table.GuessedEncoding is { } guess && !Ascii.IsValid(typed)
            ? $"The table was read as {guess.WebName}; if that garbled the name, give --encoding."
            : "Paths start at the table's folder.";
        return new InputException(Table.Path, $"Line {row.Line} names '{typed}', which does not exist.", remedy);
    }

    // A file that came from a Mac may have its accents stored apart from their letters.
    private static string? OnDisk(string path)
    {
        if (path.Length == 0 || Path.Exists(path))
        {
            return path;
        }

        if (Ascii.IsValid(path) || OnDisk(Path.GetDirectoryName(path) ?? "") is not { } parent)
        {
            return null;
        }

        string folder = parent.Length == 0 ? "." : parent;
        string wanted = ComposedText.Of(Path.GetFileName(path));
        IEnumerable<string> entries = Directory.Exists(folder) ? Directory.EnumerateFileSystemEntries(folder) : [];
        return entries.FirstOrDefault(entry => ComposedText.Of(Path.GetFileName(entry)) == wanted);
    }
}
