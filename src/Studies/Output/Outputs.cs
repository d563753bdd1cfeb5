namespace AstroBeats.Studies;

/// <summary>What a run writes besides <c>run.json</c>. The names in lower case are those of <c>--write</c>.</summary>
[Flags]
internal enum Outputs
{
    None = 0,
    Events = 1,
    Labels = 2,
    Dendrites = 4,
    Overview = 8,
    Rois = 16,
    Traces = 32,
    Sites = 64,
    Summary = 128,
    Report = 256,
    Signal = 512,
    Gif = 1024,
    Stages = 2048,
    Figures = 4096,
    SiteTraces = 8192,

    /// <summary>The reviewed table, even without a decision. It has no name, as a review always writes it.</summary>
    Reviewed = 1 << 30,
    Default = Events | Labels | Dendrites | Overview | Rois | Traces | Sites | Summary | Report | Stages,
    All = Default | Signal | Gif | Figures | SiteTraces,
}

/// <summary>Reads and writes the value of <c>--write</c>.</summary>
internal static class OutputNames
{
    // In the order of the bits.
    private static readonly string[] Each =
    [
        "events", "labels", "dendrites", "overview", "rois", "traces", "sites", "summary", "report", "signal", "gif", "stages",
        "figures", "site-traces",
    ];

    public static IReadOnlyList<string> All => [.. Each, "default", "all"];

    /// <summary>The outputs in a list such as <c>events,labels</c> or <c>default,signal</c>; the default ones for null.</summary>
    public static Outputs Parse(string? names)
    {
        Outputs outputs = names is null ? Outputs.Default : Outputs.None;
        foreach (string name in (names ?? "").Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
        {
            outputs |= name.ToLowerInvariant() switch
            {
                "default" => Outputs.Default,
                "all" => Outputs.All,
                string one when Array.IndexOf(Each, one) is >= 0 and int bit => (Outputs)(1 << bit),
                _ => throw new UsageException($"--write has no output '{name}'. {Spelling.Suggest(name, All)}"),
            };
        }

        return outputs != Outputs.None ? outputs : throw new UsageException($"--write needs some of {string.Join(", ", All)}.");
    }

    /// <summary>The list that <see cref="Parse"/> reads back.</summary>
    public static string Format(Outputs outputs) => string.Join(',', Each.Where((_, bit) => ((int)outputs & (1 << bit)) != 0));
}
