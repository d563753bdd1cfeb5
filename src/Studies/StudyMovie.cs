namespace AstroBeats.Studies;

/// <summary>One movie of a study and its result folder, both as full paths.</summary>
internal sealed record StudyMovie(string Path, string Folder)
{
    /// <summary>What the study's tables and messages call it.</summary>
    public string Name => System.IO.Path.GetFileName(Folder);

    /// <summary>The movies in the order given, each once and with a folder of its own.</summary>
    public static StudyMovie[] Plan(IEnumerable<string> movies, string output)
    {
        string[] paths =
        [
            .. movies.Select(movie => movie.Length > 0 ? movie : throw new UsageException("A MOVIE is empty. Give its path."))
                .Select(movie => System.IO.Path.TrimEndingDirectorySeparator(System.IO.Path.GetFullPath(movie))).Distinct(),
        ];
        string[] folders = ResultFolder.ForAll(System.IO.Path.GetFullPath(output), paths);
        return [.. paths.Select((path, index) => new StudyMovie(path, folders[index]))];
    }
}

/// <summary>How a movie ended: with a current result in its folder, or with an error.</summary>
internal sealed record MovieOutcome(StudyMovie Movie, string? Error);
