namespace AstroBeats.Results;

/// <summary>Finds the review of a movie that is named by itself, and not by its result folder.</summary>
internal static class ReviewSearch
{
    // Enough for any folder of studies, and a limit on the time lost in one that holds something else.
    private const int MostFoldersBelow = 2000;

    /// <summary>
    /// The result folders with a review of this very movie and part, the latest review first. They are looked for in the given
    /// places, the working folder, the movie's folder and the one above it, and one level down in each.
    /// </summary>
    public static string[] Folders(InputRecord movie, params IEnumerable<string> places)
    {
        string? beside = Path.GetDirectoryName(movie.Path);
        string?[] roots =
        [
            .. places.Select(Path.GetFullPath),
            Environment.CurrentDirectory,
            beside,
            Path.GetDirectoryName(beside),
        ];
        string name = ResultFolder.NameOf(movie.Path);
        IEnumerable<string> reviewed = roots.OfType<string>().Distinct()
            .SelectMany(root => Below(root).Prepend(root))
            .SelectMany(Below)
            .Where(folder => Path.GetFileName(folder).Contains(name, StringComparison.Ordinal) && Review.ExistsIn(folder))
            .DistinctBy(FileSystemCalls.RealPath);
        return
        [
            .. reviewed.Where(folder => ResultFolder.HolderOf(folder) is { } other
                    && other.Fingerprint == movie.Fingerprint && MovieParts.AreSame(other, movie))
                .OrderByDescending(folder => File.GetLastWriteTimeUtc(Path.Combine(folder, Review.FileName))),
        ];
    }

    private static IEnumerable<string> Below(string folder) =>
        Directory.Exists(folder)
            ? Directory.EnumerateDirectories(folder, "*", new EnumerationOptions()).Take(MostFoldersBelow)
            : [];
}
