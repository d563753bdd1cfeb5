using System.Globalization;
using AstroBeats.Formats;

namespace AstroBeats.Reports;

/// <summary>The share of injected events that the recipe recovers, against their amplitude.</summary>
internal static class SensitivityFigure
{
    private const string Title = "Sensitivity";
    private const string Caption = "Simulated events were added to this movie, and the recipe was run again.";

    /// <summary>The report's card.</summary>
    public static string Of(Table table)
    {
        string numbers = Html.Table(table with { Columns = [.. table.Columns.Select(ColumnNames.Heading)] });
        string content = ToFigure(table) is { Panels: [Plot plot] }
            ? $"{plot.ToSvg("sensitivity")}<details><summary class=\"note\">Numbers</summary>{numbers}</details>"
            : numbers;
        return Html.Figure(Title, content, Caption);
    }

    /// <summary>Null when the table has no levels to draw.</summary>
    public static Figure? ToFigure(Table table)
    {
        // A movie with no resting level has no ΔF/F0.
        string level = table.Columns.Contains(EventColumns.Amplitude) ? EventColumns.Amplitude : EventColumns.Snr;
        double[] levels = Column(table, level);
        double[] shares = [.. Column(table, "recovered").Zip(Column(table, "injected"), (found, all) => 100 * found / all)];
        if (shares.Length != levels.Length || !levels.Any(value => value > 0))
        {
            return null;
        }

        Array.Sort(levels, shares);
        var x = Axis.Logarithmic(ColumnNames.Heading(level), levels.First(value => value > 0), levels[^1]);
        Plot plot = new Plot(x, Axis.Linear("Recovered (%)", 0, 100), height: 180).Line(levels, shares).Dots(levels, shares);
        return new Figure("sensitivity", Title, [plot], table) { Caption = Caption };
    }

    private static double[] Column(Table table, string name)
    {
        static double NumberOf(object? cell) =>
            cell is null or string ? double.NaN : Convert.ToDouble(cell, CultureInfo.InvariantCulture);
        int index = table.Columns.ToList().IndexOf(name);
        return index < 0 ? [] : [.. table.Rows.Select(row => NumberOf(row[index]))];
    }
}
