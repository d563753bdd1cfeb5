namespace AstroBeats.Host.Tui;

/// <summary>What the command line chose. It holds for every movie opened in the session.</summary>
/// <param name="Plugins">The stages on offer.</param>
/// <param name="Output">The folder that holds a result folder for each movie.</param>
internal sealed record ConsoleOptions(PluginCatalog Plugins, string Output)
{
    public RecordingOptions Recording { get; init; } = new();

    public Outputs Outputs { get; init; } = Outputs.Default;

    public int? Threads { get; init; }

    /// <summary>Where compiled recipes go, and a pipeline that was not saved.</summary>
    public string Cache { get; init; } = Installation.Cache;

    public Recipes Recipes(CancellationToken cancellation) =>
        new(Plugins, Path.Combine(Cache, "recipes")) { Cancellation = cancellation };
}
