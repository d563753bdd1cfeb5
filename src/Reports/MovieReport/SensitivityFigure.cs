using System.Globalization;
using AstroBeats.Formats;

namespace AstroBeats.Reports;

/// <summary>The share of injected events that the recipe recovers, against their amplitude.</summary>
internal static class SensitivityFigure
{
    public static string Of(Table table)
    {
        List<string> columns = [.. table.Columns];
        List<object?[]> rows = [.. table.Rows];
        double[] Column(string name) => columns.IndexOf(name) is >= 0 and int index
            ? [.. rows.Select(row => row[index] is null or string
                ? double.NaN
                : Convert.ToDouble(row[index], CultureInfo.InvariantCulture))]
            : [];

        // A movie with no resting level has no ΔF/F0.
        string level = columns.Contains("amplitude_dff") ? "amplitude_dff" : "snr", plot = "";
        double[] levels = Column(level), shares = [.. Column("recovered").Zip(Column("injected"), (found, all) => 100 * found / all)];
        if (shares.Length == levels.Length && levels.Any(value => value > 0))
        {
            Array.Sort(levels, shares);
            var x = Axis.Logarithmic(ColumnNames.Heading(level), levels.First(value => value > 0), levels[^1]);
            plot = new Plot(x, Axis.Linear("Recovered (%)", 0, 100), height: 180)
                .Line(levels, shares).Dots(levels, shares).ToSvg("sensitivity");
        }

        string numbers = Html.Table(table with { Columns = columns.ConvertAll(ColumnNames.Heading) });
        return Html.Figure(
            "Sensitivity",
            plot.Length > 0 ? $"{plot}<details><summary class=\"note\">Numbers</summary>{numbers}</details>" : numbers,
            "Simulated events were added to this movie, and the recipe was run again.");
    }
}
