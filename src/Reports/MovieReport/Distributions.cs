using AstroBeats.Formats;

namespace AstroBeats.Reports;

/// <summary>Histograms of the main measurements, stacked by kind.</summary>
internal static class Distributions
{
    private const int MostPlots = 6;

    private static readonly string[] Preferred =
    [
        EventColumns.Amplitude, "duration_s", "rise_s", EventColumns.Decay, EventColumns.Area, EventColumns.Snr,
        EventColumns.Strength, "volume_voxels", "aperture_area_px",
    ];

    private static readonly string[] NotPlotted = ["time_s", "onset_s", EventColumns.Site, "near_edge", EventColumns.Saturated];

    /// <summary>The report's section.</summary>
    public static string Of(Subject subject)
    {
        string[] kinds = KindColours.KindsIn(subject.Result.Events);
        string legend = string.Concat(kinds.Select(kind => Html.Key(kind, Html.Colour(KindColours.Of(kind)))));
        return Html.Grid(Figures(subject).Select(figure => Html.Figure(figure.Title, figure.Panels[0].ToSvg(), figure.Caption)))
            + (kinds.Length > 1 ? $"<p class=\"note\">{legend}</p>" : "");
    }

    public static IEnumerable<Figure> Figures(Subject subject)
    {
        Events events = subject.Result.Events;
        return Preferred.Intersect(events.Columns).Union(events.Columns).Except(NotPlotted)
            .Where(column => events.Any(transient => double.IsFinite(transient[column])))
            .Take(MostPlots)
            .Select(column => new Histogram(events, column).ToFigure());
    }

    private sealed class Histogram
    {
        // One far outlier would squeeze the rest into a single bar, so the axis then ends at this quantile.
        private const double ShownShare = 0.98;
        private const int FewEvents = 60;
        private const double BarGap = 0.06;
        private const double Rounding = 1e-6;

        private readonly string column;
        private readonly string[] kinds;
        private readonly Sample values;
        private readonly Axis x;

        // For each bar, the count of each kind.
        private readonly int[][] counts;

        public Histogram(Events events, string column)
        {
            this.column = column;
            kinds = KindColours.KindsIn(events);
            values = Sample.Of(events.Select(transient => transient[column]));
            double most = values.Quantile(ShownShare);
            bool hasOutlier = values.Sorted[^1] > 2 * most && most > values.Sorted[0];
            x = Axis.Linear(ColumnNames.Heading(column), Math.Min(0, values.Sorted[0]), hasOutlier ? most : values.Sorted[^1]);

            int bars = (x.Ticks.Count - 1) * (values.Count > FewEvents ? 5 : 2);
            counts = Array.ConvertAll(new int[bars], _ => new int[kinds.Length]);
            foreach (Transient transient in events.Where(transient => double.IsFinite(transient[column])))
            {
                int bar = Math.Clamp((int)((x.Fraction(transient[column]) * bars) + Rounding), 0, bars - 1);
                counts[bar][Array.IndexOf(kinds, transient.Kind)]++;
            }
        }

        public Figure ToFigure()
        {
            int beyond = values.Sorted.Count(value => value > x.End);
            string quartiles = $"{Html.Number(values.Quantile(0.25))} to {Html.Number(values.Quantile(0.75))}";
            var numbers = new Table(
                [$"{column}_from", $"{column}_to", .. kinds],
                counts.Select((bar, index) => (object?[])[Edge(index), Edge(index + 1), .. bar.Cast<object?>()]));
            return new Figure(Figure.Slug(column), x.Label, [Draw()], numbers)
            {
                Legend = MovieFigures.LegendOf(kinds, MarkerShape.Square),
                Caption = $"Median {Html.Number(values.Median)}, quartiles {quartiles}, n = {values.Count}."
                    + (beyond > 0 ? $" The last bar includes {beyond} beyond it." : ""),
            };
        }

        private double Edge(double bar) => double.Lerp(x.Start, x.End, bar / counts.Length);

        private Plot Draw()
        {
            var plot = new Plot(x, Axis.Linear("Events", 0, counts.Max(bar => bar.Sum()), leastStep: 1, ticks: 4), height: 200);
            for (int bar = 0; bar < counts.Length; bar++)
            {
                int below = 0;
                foreach (var (kind, count) in kinds.Zip(counts[bar]).Where(stack => stack.Second > 0))
                {
                    string tooltip = $"{count} {kind}, {Html.Number(Edge(bar))} to {Html.Number(Edge(bar + 1))}";
                    string colour = Html.Colour(KindColours.Of(kind));
                    plot.Rectangle(Edge(bar + BarGap), below, Edge(bar + 1 - BarGap), below + count, colour, 1, tooltip);
                    below += count;
                }
            }

            return plot;
        }
    }
}
