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
            ? [.. rows.Select(row => row[index] is null or string ? double.NaN : Convert.ToDouble(row[index], CultureInfo.InvariantCulture))]
            : [];

        double[] amplitudes = Column("amplitude_dff"), shares = [.. Column("recovered").Zip(Column("injected"), (found, all) => 100 * found / all)];
        string plot = "";
        if (shares.Length == amplitudes.Length && amplitudes.Any(double.IsFinite))
        {
            Array.Sort(amplitudes, shares);
            var x = Axis.Linear("Amplitude (ΔF/F0)", 0, amplitudes.Where(double.IsFinite).Max());
            plot = new Plot(x, Axis.Linear("Recovered (%)", 0, 100), height: 180).Line(amplitudes, shares).Dots(amplitudes, shares).ToSvg("sensitivity");
        }

        string numbers = Html.Table(table with { Columns = columns.ConvertAll(ColumnNames.Heading) });
        return Html.Figure(
            "Sensitivity",
            plot.Length > 0 ? $"{plot}<details><summary class=\"note\">Numbers</summary>{numbers}</details>" : numbers,
            "Simulated events were added to this movie, and the recipe was run again.");
    }
}
