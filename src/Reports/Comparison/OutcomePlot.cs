namespace AstroBeats.Reports;

/// <summary>An event's volume in voxels, and its greatest brightness in σ.</summary>
internal readonly record struct EventPoint(double Volume, double Brightness);

/// <summary>The paper's plot of volume against brightness, for one recipe's matched, false and missed events.</summary>
internal sealed record OutcomePlot(
    string Recipe, IReadOnlyList<EventPoint> Matched, IReadOnlyList<EventPoint> False, IReadOnlyList<EventPoint> Missed)
{
    private const int MostDots = 5000;

    private (string Name, string Colour, IReadOnlyList<EventPoint> Points)[] Series =>
        [("matched", "#8b93a5", Matched), ("false", "#1f7ae0", False), ("missed", "#e0442f", Missed)];

    /// <summary>A figure for each recipe, all on the same axes.</summary>
    public static IEnumerable<string> Figures(IReadOnlyList<OutcomePlot> plots)
    {
        EventPoint[] all = [.. plots.SelectMany(plot => plot.Series).SelectMany(series => series.Points), new(10, 10)];
        Axis x = Axis.Logarithmic("Greatest brightness (σ)", 1, all.Max(point => point.Brightness));
        Axis y = Axis.Logarithmic("Volume (voxels) + 1", 1, all.Max(point => point.Volume + 1));
        return plots.Select(plot => Html.Figure(plot.Recipe, plot.ToHtml(new Plot(x, y, 540, 330))));
    }

    private string ToHtml(Plot plot)
    {
        foreach (var (_, colour, points) in Series)
        {
            EventPoint[] shown = [.. points.Where((_, index) => index % ((points.Count / MostDots) + 1) == 0)];
            plot.Dots([.. shown.Select(point => Math.Max(1, point.Brightness))], [.. shown.Select(point => point.Volume + 1)],
                colour, 2.5, 0.75);
        }

        return plot.ToSvg() + string.Join(
            ' ', Series.Select(series => Html.Key($"{Html.Number(series.Points.Count)} {series.Name}", series.Colour)));
    }
}
