namespace AstroBeats.Reports;

/// <summary>Histograms of the main measurements, stacked by kind.</summary>
internal static class Distributions
{
    private const int MostPlots = 6;

    private static readonly string[] Preferred =
        ["amplitude_dff", "duration_s", "rise_s", "decay_s", "area_um2", "snr", "strength_sigma", "volume_voxels", "aperture_area_px"];

    private static readonly string[] NotPlotted = ["time_s", "onset_s", "site", "near_edge", EventColumns.Saturated];

    public static string Of(Subject subject)
    {
        Events events = subject.Result.Events;
        string[] kinds = KindColours.KindsIn(events);
        IEnumerable<string> columns = Preferred.Intersect(events.Columns).Union(events.Columns).Except(NotPlotted)
            .Where(column => events.Any(transient => double.IsFinite(transient[column])));
        return Html.Grid(columns.Take(MostPlots).Select(column => Histogram(events, kinds, column)))
            + (kinds.Length > 1
                ? $"<p class=\"note\">{string.Concat(kinds.Select(kind => Html.Key(kind, Html.Colour(KindColours.Of(kind)))))}</p>"
                : "");
    }

    private static string Histogram(Events events, string[] kinds, string column)
    {
        double[] sorted = new double[events.Count];
        int count = 0;
        foreach (Transient transient in events)
        {
            sorted[count] = transient[column];
            count += double.IsFinite(sorted[count]) ? 1 : 0;
        }

        Array.Sort(sorted, 0, count);
        double Quantile(double share) =>
            double.Lerp(sorted[(int)(share * (count - 1))], sorted[(int)Math.Ceiling(share * (count - 1))], share * (count - 1) % 1);

        // One far outlier would squeeze the rest into a single bar.
        double high = sorted[count - 1] > 2 * Quantile(0.98) && Quantile(0.98) > sorted[0] ? Quantile(0.98) : sorted[count - 1];
        Axis x = Axis.Linear(ColumnNames.Heading(column), Math.Min(0, sorted[0]), high);
        int bins = (x.Ticks.Count - 1) * (count > 60 ? 5 : 2), tallest = 1, beyond = 0;
        int[] counts = new int[bins * kinds.Length], totals = new int[bins];
        foreach (Transient transient in events.Where(transient => double.IsFinite(transient[column])))
        {
            int bin = Math.Clamp((int)((x.Fraction(transient[column]) * bins) + 1e-6), 0, bins - 1);
            counts[(bin * kinds.Length) + Array.IndexOf(kinds, transient.Kind)]++;
            (tallest, beyond) = (Math.Max(tallest, ++totals[bin]), beyond + (transient[column] > x.End ? 1 : 0));
        }

        var plot = new Plot(x, Axis.Linear("Events", 0, tallest, leastStep: 1, ticks: 4), height: 200);
        double width = (x.End - x.Start) / bins;
        for (int i = 0, below = 0; i < counts.Length; i++)
        {
            double left = x.Start + (i / kinds.Length * width);
            below = i % kinds.Length == 0 ? 0 : below + counts[i - 1];
            if (counts[i] > 0)
            {
                string kind = kinds[i % kinds.Length], tooltip = $"{counts[i]} {kind}, {Html.Number(left)} to {Html.Number(left + width)}";
                plot.Rectangle(left + (0.06 * width), below, left + (0.94 * width), below + counts[i], Html.Colour(KindColours.Of(kind)),
                    1, tooltip);
            }
        }

        string note =
            $"Median {Html.Number(Quantile(0.5))}, quartiles {Html.Number(Quantile(0.25))} to {Html.Number(Quantile(0.75))}, n = {count}."
            + (beyond > 0 ? $" The last bar includes {beyond} beyond it." : "");
        return Html.Figure(x.Label, plot.ToSvg(), note);
    }
}
