namespace AstroBeats.Studies;

/// <summary>What <c>report</c> was asked for.</summary>
/// <param name="Movie">Where the movie is now; null for where it was.</param>
/// <param name="Output">An .html file or a folder; null for the result folder.</param>
/// <param name="Gif">Whether to write the overlay GIF too.</param>
internal sealed record ReportOptions(string? Movie = null, string? Output = null, bool Gif = false)
{
    /// <summary>The plugins, whose stages measure the events that a review adds. They are loaded only then.</summary>
    public Func<PluginCatalog> Plugins { get; init; } = () => PluginCatalog.Load([]);

    /// <summary>Whether to write each figure as SVG and CSV too.</summary>
    public bool Figures { get; init; }

    /// <summary>Where the report of a result folder goes.</summary>
    public string ReportPath(string folder) => Output is null ? Path.Combine(folder, ResultFiles.Report)
        : Path.GetExtension(Output).ToLowerInvariant() is ".html" or ".htm" ? Output
        : Path.Combine(Output, Path.GetFileName(Path.TrimEndingDirectorySeparator(folder)) + ".html");
}
