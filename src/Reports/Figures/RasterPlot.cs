namespace AstroBeats.Reports;

/// <summary>A row for each site, with a stroke at the time of each of its events.</summary>
internal static class RasterPlot
{
    private const double RowHeight = 12;
    private const double MostRows = 40;
    private const double FewestRows = 6;
    private const double Margins = 50;

    // As a share of a row, each way from its middle.
    private const double HalfStroke = 0.38;

    public static LegendKey UnobservedKey { get; } = new("not observed", new Marker(Palette.LightGrey, MarkerShape.Square, 5));

    /// <summary>The empty plot. Many rows share the height of 40, and only some of them are named.</summary>
    public static Plot Of(Axis time, string label, IReadOnlyList<string> rows, double width, string title = "")
    {
        int step = (int)Math.Ceiling(rows.Count / MostRows);
        Axis sites = Axis.Categories(label, rows).Reversed();
        sites = sites with { Ticks = [.. sites.Ticks.Where((_, index) => index % step == 0)] };
        return new Plot(time, sites, width, Margins + (RowHeight * Math.Clamp(rows.Count, FewestRows, MostRows)), title);
    }

    /// <summary>Shades some rows between two times.</summary>
    public static Plot Unobserved(this Plot plot, double start, double end, int firstRow, int lastRow) =>
        plot.Rectangle(start, firstRow - 0.5, end, lastRow + 0.5, Palette.LightGrey);

    public static Plot Events(this Plot plot, int row, IEnumerable<double> seconds, string colour) =>
        plot.Strokes(seconds, row - HalfStroke, row + HalfStroke, colour, 1.2);
}
