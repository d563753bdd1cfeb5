using AstroBeats.Formats;

namespace AstroBeats.Reports;

/// <summary>The report of a comparison of recipes or of conditions.</summary>
/// <param name="Title">Plain text.</param>
/// <param name="Subtitle">Plain text.</param>
/// <param name="Groups">The recipes or conditions, in the order of every plot's groups.</param>
/// <param name="Overview">A header, then a row for each measure.</param>
/// <param name="Tests">A header, then a row for each test.</param>
/// <param name="Movies">A row for each movie of each group.</param>
internal sealed record ComparisonPage(
    string Title,
    string Subtitle,
    IReadOnlyList<string> Groups,
    IReadOnlyList<string[]> Overview,
    IReadOnlyList<string[]> Tests,
    Table Movies)
{
    private const string Boxes = "The line is the median, the box spans the quartiles, and the whiskers reach the extremes.";

    private const string Statistics =
        "The movie is the unit. Two groups are compared with Student's t-test if the Shapiro-Wilk test finds both normal (p ≥ 0.05), " +
        "and otherwise with the Mann-Whitney test; their variances are compared with the F-test. All tests are two-sided and " +
        "unpaired. Holm's method corrects the p-values for the number of rows in this table.";

    private const string Aperture =
        "Measured in the published method's signal map, in 32 × 32 pixels and 20 frames around each event, whichever recipe found it. " +
        "Volume counts the voxels over 6σ. Events too near an edge of the movie for that aperture are left out.";

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public IReadOnlyList<BoxPlot> Plots { get; init; } = [];

    public IReadOnlyList<BoxPlot> RecallPlots { get; init; } = [];

    public IReadOnlyList<BoxPlot> DicePlots { get; init; } = [];

    public IReadOnlyList<OutcomePlot> Outcomes { get; init; } = [];

    /// <summary>How the figures were obtained, as paragraphs.</summary>
    public IReadOnlyList<string> Methods { get; init; } = [];

    public void Write(Stream stream)
    {
        static string Card(Table table) => $"<div class=\"card\">{Html.Table(table)}</div>";
        static Table ToTable(IReadOnlyList<string[]> rows) => new(rows[0], rows.Skip(1));
        string legend = $"<p>{string.Join(' ', Groups.Select((name, index) => Html.Key(name, Palette.ColourOf(index))))}</p>";
        string Grid(IEnumerable<BoxPlot> plots) =>
            Html.Grid(plots.Where(plot => !plot.IsEmpty).Select(plot => Html.Figure(plot.Title, plot.ToSvg(Groups))));

        Page page = new Page(Title, Subtitle).Add($"<style>{Page.Asset("comparison.css")}</style>").Add(Html.Warnings(Warnings))
            .Section("Summary", Card(ToTable(Overview)), Html.Note("Mean ± standard deviation over the movies."))
            .Section("Distributions", legend, Grid(Plots), Html.Note($"{Boxes} Each dot is a movie."));
        if (RecallPlots.Concat(DicePlots).Any(plot => !plot.IsEmpty))
        {
            page.Section("Kinds", legend, Grid(RecallPlots), Grid(DicePlots),
                Html.Note("A dot is a movie for recall, and an event for Dice."));
        }

        if (Outcomes.Count > 0)
        {
            page.Section("Volume and brightness", Html.Grid(OutcomePlot.Figures(Outcomes)), Html.Note(Aperture));
        }

        if (Tests.Count > 1)
        {
            page.Section("Tests", Card(ToTable(Tests)), Html.Note(Statistics));
        }

        page.Section("Movies", Card(Movies))
            .Section("Methods", $"<div class=\"card\">{string.Concat(Methods.Select(Html.Paragraph))}</div>")
            .Write(stream);
    }
}
