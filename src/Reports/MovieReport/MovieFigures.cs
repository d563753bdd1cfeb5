using System.Text;
using AstroBeats.Formats;

namespace AstroBeats.Reports;

/// <summary>One movie's figures as they print, for files of their own.</summary>
internal static class MovieFigures
{
    /// <summary>The file of the figure that every result has.</summary>
    public const string MapFile = Prefix + "map.svg";

    private const string Prefix = "figure_";
    private const double Width = 400;
    private const int RateBins = 12;

    /// <summary>Each figure's two files: their names in a result folder, and how to write them.</summary>
    public static IEnumerable<(string Name, Action<Stream> Write)> Files(Subject subject, Table? sensitivity)
    {
        foreach (Figure figure in Of(subject, sensitivity))
        {
            yield return ($"{Prefix}{figure.Name}.svg", figure.WriteSvg);
            yield return ($"{Prefix}{figure.Name}.csv", figure.Numbers.Write);
        }
    }

    public static List<Figure> Of(Subject subject, Table? sensitivity)
    {
        Figure?[] figures =
        [
            Map(subject),
            subject.Result.Sites is { Count: > 0 } sites ? Raster(subject, sites) : null,
            Rate(subject),
            .. Distributions.Figures(subject),
            StabilityFigures.Drift(subject),
            StabilityFigures.Brightness(subject),
            sensitivity is null ? null : SensitivityFigure.ToFigure(sensitivity),
        ];
        return [.. figures.OfType<Figure>().DistinctBy(figure => figure.Name, StringComparer.OrdinalIgnoreCase)];
    }

    /// <summary>Links that save each figure from the report itself, which therefore stays one file.</summary>
    public static string Downloads(Subject subject, Table? sensitivity)
    {
        string Link(Figure figure, string extension, string type, Action<Stream> write)
        {
            using var bytes = new MemoryStream();
            write(bytes);
            string name = Html.Escape($"{Figure.Slug(subject.Name)}_{figure.Name}.{extension}");
            string data = Convert.ToBase64String(bytes.GetBuffer(), 0, (int)bytes.Length);
            return $"<a download=\"{name}\" href=\"data:{type};base64,{data}\">{extension.ToUpperInvariant()}</a>";
        }

        var list = new StringBuilder("<div class=\"card\"><ul class=\"downloads\">");
        foreach (Figure figure in Of(subject, sensitivity))
        {
            list.Append("<li>").Append(Html.Escape(figure.Title)).Append(Link(figure, "svg", "image/svg+xml", figure.WriteSvg))
                .Append(Link(figure, "csv", "text/csv", figure.Numbers.Write)).Append("</li>");
        }

        return $"{list}</ul>{Html.Note("Each is on white, with text that you can edit. The CSV has its numbers.")}</div>";
    }

    public static LegendKey[] LegendOf(string[] kinds, MarkerShape shape) =>
        kinds.Length > 1 ? [.. kinds.Select(kind => new LegendKey(kind, new Marker(ColourOf(kind), shape, 4)))] : [];

    public static Axis TimeAxis(Subject subject) => Axis.Linear("Time (s)", 0, subject.End, exact: true, ticks: 6);

    private static string ColourOf(string kind) => Html.Colour(KindColours.Of(kind));

    private static Figure Map(Subject subject)
    {
        MovieResult result = subject.Result;
        string[] kinds = KindColours.KindsIn(result.Events);
        Plot plot = FieldPlot.Of(subject.Background, subject.Bounds.Region, result.Record.Calibration.Known.PixelSize);
        foreach (string kind in kinds)
        {
            Voxel[] peaks = [.. result.Events.Where(transient => transient.Kind == kind).Select(result.ReferencePosition)];
            plot.Dots([.. peaks.Select(peak => (double)peak.X)], [.. peaks.Select(peak => (double)peak.Y)], ColourOf(kind), 2.4);
        }

        var numbers = new Table(
            ["id", "y", "x", "kind"],
            from transient in result.Events
            let peak = result.ReferencePosition(transient)
            select new object?[] { transient.Id, peak.Y, peak.X, transient.Kind });
        return new Figure("map", "Events on the neuron", [plot], numbers)
        {
            Legend = LegendOf(kinds, MarkerShape.Circle),
            Caption = $"The peaks of {Html.Number(result.Events.Count)} {subject.EventsLabel} on the inverted mean image.",
        };
    }

    private static Figure Raster(Subject subject, Sites sites)
    {
        MovieResult result = subject.Result;
        double TimeOf(Transient transient) => result.SecondsAtFrame(transient.Peak.Frame);
        Plot plot = RasterPlot.Of(TimeAxis(subject), "Site", [.. sites.Select(site => $"{site.Id}")], Width);
        (int Start, int End)[] blind = [.. result.Observed.BlindSpans()];
        foreach (var (start, end) in blind)
        {
            plot.Unobserved(result.SecondsAtFrame(start), result.SecondsAtFrame(end), 0, sites.Count - 1);
        }

        ILookup<double, Transient> bySite = result.Events.ToLookup(transient => transient[EventColumns.Site]);
        foreach (var (row, site) in sites.Index())
        {
            plot.Events(row, bySite[site.Id].Select(TimeOf), Palette.Black);
        }

        var numbers = new Table(
            ["site", "id", "time_s"],
            from site in sites
            from transient in bySite[site.Id]
            select new object?[] { site.Id, transient.Id, TimeOf(transient) });
        return new Figure("raster", "Events by site", [plot], numbers)
        {
            Legend = blind.Length > 0 ? [RasterPlot.UnobservedKey] : [],
            Caption = $"Each stroke is one of {Html.Number(result.Events.Count)} {subject.EventsLabel}.",
        };
    }

    private static Figure Rate(Subject subject)
    {
        MovieResult result = subject.Result;
        int frames = subject.Bounds.Frames;
        int count = Math.Min(RateBins, frames);
        int Edge(int bin) => (int)((long)frames * bin / count);
        (double Start, double End, Tally Tally)[] bins =
        [
            .. from bin in Enumerable.Range(0, count)
               let tally = result.Part(0, frames).Between(Edge(bin), Edge(bin + 1))
               select (result.SecondsAtFrame(Edge(bin)), result.SecondsAtFrame(Edge(bin + 1)), tally),
        ];
        double highest = Sample.Of(bins.Select(bin => bin.Tally.PerMinute)).Sorted.DefaultIfEmpty().Max();
        var plot = new Plot(TimeAxis(subject), Axis.Linear("Rate (events/min)", 0, highest), Width);
        plot.Line(
            [.. bins.SelectMany(bin => new[] { bin.Start, bin.End })],
            [.. bins.SelectMany(bin => new[] { bin.Tally.PerMinute, bin.Tally.PerMinute })],
            Palette.Black,
            1.5);
        var numbers = new Table(
            ["start_s", "end_s", ResultSummary.Events, ResultSummary.ObservedSeconds, ResultSummary.PerMinute],
            bins.Select(bin => new object?[] { bin.Start, bin.End, bin.Tally.Events, bin.Tally.Seconds, bin.Tally.PerMinute }));
        return new Figure("rate", "Rate over time", [plot], numbers)
        {
            Caption = "Each rate is over the time observed in its bin.",
        };
    }
}
