namespace AstroBeats.Experiments;

/// <summary>A file of regions, and which of them is meant; all of them together when the name is null.</summary>
internal sealed record RegionFile(string Path, string? Name);

/// <summary>A row of a design: a movie, or a part of one. A column that the table lacks is empty.</summary>
/// <param name="Line">Its line in the table, from 1.</param>
/// <param name="Movie">The movie or its result folder.</param>
/// <param name="Group">The treatment.</param>
internal sealed record DesignRow(int Line, ListedMovie Movie, string Group)
{
    /// <summary>The cell or field.</summary>
    public string Subject { get; init; } = "";

    /// <summary>Which of the subject's recordings it is.</summary>
    public string Phase { get; init; } = "";

    /// <summary>The preparation that the subject came from.</summary>
    public string Batch { get; init; } = "";

    public Epoch Frames { get; init; } = Epoch.Whole;

    /// <summary>The name of one of the result's regions, or of <see cref="RegionFile"/>.</summary>
    public string Region { get; init; } = "";

    /// <summary>The file that holds the region, when it is not one of the result's.</summary>
    public RegionFile? RegionFile { get; init; }

    /// <summary>The movie's name, with the part of it if that is not the whole.</summary>
    public string Title => string.Join(' ', new[] { Movie.Name, Region, Frames.ToString() }.Where(word => word.Length > 0));
}
