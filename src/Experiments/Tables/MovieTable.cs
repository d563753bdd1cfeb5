using AstroBeats.Engine;

namespace AstroBeats.Experiments;

/// <summary>A movie of a study, with its truth and its group where they are given.</summary>
internal sealed record ListedMovie(string Path, string? Truth = null, string? Group = null)
{
    public string Name { get; init; } = "";
}

/// <summary>A study's movies from a table with the columns <c>movie</c>, and <c>truth</c> or <c>group</c>.</summary>
internal static class MovieTable
{
    private static readonly string[] MovieNames = ["movie", "result", "path", "file", "filename", "file_name", "video"];

    /// <summary>The movies, with paths that the table gives relative to its own folder.</summary>
    public static ListedMovie[] Read(string path)
    {
        var table = UserTable.Read(path, [MovieNames], "Give it the header movie,group or movie,truth.");
        int movie = table.Column(MovieNames), truth = table.Column("truth", "annotations"), group =
            table.Column("group", "condition", "treatment");
        string Cell(UserRow row, int column) => row[column].Length > 0
            ? row[column]
            : throw new InputException(path, $"Line {row.Line} has no {table.Header[column]}.", "Fill it in, or delete the row.");

        // "Control" and "control " are one group, under its first spelling.
        var groups = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        string Group(string typed) => groups.TryAdd(typed, typed) ? typed : groups[typed];
        string Locate(UserRow row, int column)
        {
            string typed = Cell(row, column);
            string[] spellings = [typed, typed.Replace('\\', '/')];
            return spellings.Select(spelling => Path.Combine(Path.GetDirectoryName(path) ?? "", spelling))
                .FirstOrDefault(found => Path.Exists(found) || found.AsSpan().ContainsAny('*', '?'))
                ?? throw new InputException(
                    path, $"Line {row.Line} names '{typed}', which does not exist.", "Paths start at the table's folder.");
        }

        ListedMovie[] movies = [.. table.Rows.Select(row => new ListedMovie(
            Locate(row, movie), truth < 0 || row[truth].Length == 0 ? null : Locate(row, truth), group < 0
                ? null
                : Group(Cell(row, group))))];
        return movies.Length > 0 ? Named(movies) : throw new InputException(path, "It lists no movie.", "Add a row for each.");
    }

    /// <summary>The movies with short names that tell them apart. One that is listed twice would count twice, and is refused.</summary>
    public static ListedMovie[] Named(IReadOnlyList<ListedMovie> movies)
    {
        static string Full(ListedMovie movie) => Path.TrimEndingDirectorySeparator(Path.GetFullPath(movie.Path));
        if (movies.GroupBy(Full).FirstOrDefault(same => same.Count() > 1) is { } twice)
        {
            throw new InputException(
                twice.First().Path, "It is listed more than once, and the movie is the unit of the statistics.", "List it once.");
        }

        string[] NamesBy(Func<ListedMovie, string> name) => [.. movies.Select(name)];
        string[][] schemes =
        [
            NamesBy(movie => ResultFolder.NameOf(movie.Path)),
            NamesBy(movie => $"{Path.GetFileName(Path.GetDirectoryName(Full(movie)))}_{ResultFolder.NameOf(movie.Path)}"),
            NamesBy(movie => $"{ResultFolder.NameOf(movie.Path)}_{Digest.ForName(Full(movie))}"),
        ];
        string[] names =
            schemes.FirstOrDefault(scheme => scheme.Distinct(StringComparer.OrdinalIgnoreCase).Count() == movies.Count, schemes[^1]);
        return [.. movies.Select((movie, index) => movie with { Name = names[index] })];
    }
}
