using AstroBeats.Formats;

namespace AstroBeats.Reports;

/// <summary>A section of a page, with its content as HTML.</summary>
internal sealed record PageSection(string Heading, string ContentHtml);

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
        "The movie is the unit. Two groups are compared with Student's t-test if the Shapiro-Wilk test finds both normal " +
        "(p ≥ 0.05), and otherwise with the Mann-Whitney test; their variances are compared with the F-test. All tests are " +
        "two-sided and unpaired. Holm's method corrects the p-values for the number of rows in this table.";

    private const string Aperture =
        "Measured in the published method's signal map, in 32 × 32 pixels and 20 frames around each event, whichever recipe " +
        "found it. Volume counts the voxels over 6σ. Events too near an edge of the movie for that aperture are left out.";

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public IReadOnlyList<BoxPlot> Plots { get; init; } = [];

    public IReadOnlyList<BoxPlot> RecallPlots { get; init; } = [];

    public IReadOnlyList<BoxPlot> DicePlots { get; init; } = [];

    public IReadOnlyList<OutcomePlot> Outcomes { get; init; } = [];

    /// <summary>How the figures were obtained, as paragraphs.</summary>
    public IReadOnlyList<string> Methods { get; init; } = [];

    /// <summary>What comes before the summary.</summary>
    public IReadOnlyList<PageSection> FirstSections { get; init; } = [];

    /// <summary>What comes after the tests.</summary>
    public IReadOnlyList<PageSection> LaterSections { get; init; } = [];

    /// <summary>A header and rows of text.</summary>
    public static string TableCard(IReadOnlyList<string[]> rows) => Card(Html.Table(new Table(rows[0], rows.Skip(1))));

    /// <summary>The findings in large type, above the design that they rest on.</summary>
    public static string Answer(IEnumerable<string> findings, IEnumerable<string> design) => Card(
        string.Concat(
            findings.Select(finding => $"<p class=\"finding\">{Html.Escape(finding)}</p>").Concat(design.Select(Html.Note))));

    /// <summary>A figure as it prints, with its caption and links to its files.</summary>
    /// <param name="figure">The figure.</param>
    /// <param name="svg">Its drawing.</param>
    /// <param name="stem">The path of its files from the page, without their extension.</param>
    public static string FigureCard(Figure figure, string svg, string stem)
    {
        string path = Html.Escape(string.Join('/', stem.Split('/').Select(Uri.EscapeDataString)));
        string links = $"<span class=\"files\"><a href=\"{path}.svg\">SVG</a> <a href=\"{path}.csv\">CSV</a></span>";
        return $"<figure class=\"card\"><figcaption>{Html.Escape(figure.Title)} {links}</figcaption>"
            + $"<div class=\"paper\">{svg}</div>{Html.Note(figure.Caption)}</figure>";
    }

    public static string Gallery(IReadOnlyCollection<string> cardsHtml) =>
        cardsHtml.Count > 0 ? $"<div class=\"gallery\">{string.Concat(cardsHtml)}</div>" : "";

    public void Write(Stream stream)
    {
        string legend = $"<p>{string.Join(' ', Groups.Select((name, index) => Html.Key(name, Palette.ColourOf(index))))}</p>";
        string Grid(IEnumerable<BoxPlot> plots) =>
            Html.Grid(plots.Where(plot => !plot.IsEmpty).Select(plot => Html.Figure(plot.Title, plot.ToSvg(Groups))));

        Page page = new Page(Title, Subtitle).Add($"<style>{Page.Asset("comparison.css")}</style>").Add(Html.Warnings(Warnings));
        AddAll(page, FirstSections);
        page.Section("Summary", TableCard(Overview), Html.Note("Mean ± standard deviation over the movies."));
        if (Plots.Count > 0)
        {
            page.Section("Distributions", legend, Grid(Plots), Html.Note($"{Boxes} Each dot is a movie."));
        }

        if (RecallPlots.Concat(DicePlots).Any(plot => !plot.IsEmpty))
        {
            string note = Html.Note("A dot is a movie for recall, and an event for Dice.");
            page.Section("Kinds", legend, Grid(RecallPlots), Grid(DicePlots), note);
        }

        if (Outcomes.Count > 0)
        {
            page.Section("Volume and brightness", Html.Grid(OutcomePlot.Figures(Outcomes)), Html.Note(Aperture));
        }

        if (Tests.Count > 1)
        {
            page.Section("Tests", TableCard(Tests), Html.Note(Statistics));
        }

        AddAll(page, LaterSections);
        page.Section("Movies", Card(Html.Table(Movies)))
            .Section("Methods", Card(string.Concat(Methods.Select(Html.Paragraph))))
            .Write(stream);
    }

    private static string Card(string html) => $"<div class=\"card\">{html}</div>";

    private static void AddAll(Page page, IEnumerable<PageSection> sections)
    {
        foreach (PageSection section in sections.Where(section => section.ContentHtml.Length > 0))
        {
            page.Section(section.Heading, section.ContentHtml);
        }
    }
}
