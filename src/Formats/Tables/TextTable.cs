using System.Globalization;

namespace AstroBeats.Formats;

/// <summary>Figures for a terminal, the same in every locale.</summary>
internal static class TextTable
{
    private const string Unknown = "-";

    /// <summary>Aligned columns: the first <paramref name="textColumns"/> to the left, and the others to the right.</summary>
    public static string Format(IEnumerable<string[]> rows, int textColumns = 1)
    {
        static string Printable(string cell) => string.Concat(cell.Select(c => char.IsControl(c) ? '?' : c));
        string[][] cells = [.. rows.Select(row => Array.ConvertAll(row, Printable))];
        int WidthOf(int column) => cells.Max(row => row.ElementAtOrDefault(column)?.Length ?? 0);
        int[] widths = [.. Enumerable.Range(0, cells.Max(row => row.Length)).Select(WidthOf)];
        string Pad(string cell, int column) =>
            column < textColumns ? cell.PadRight(widths[column]) : cell.PadLeft(widths[column]);
        return string.Concat(cells.Select(row => string.Join("  ", row.Select(Pad)).TrimEnd() + "\n"));
    }

    public static string Share(double value) => Show(value, "F3");

    public static string Percent(double value) => Show(value, "0.0%");

    /// <summary>Three significant digits, without an exponent for large values.</summary>
    public static string Number(double value) => Show(value, Math.Abs(value) >= 100 ? "F0" : "G3");

    public static string P(double value) => value < 0.001 ? "<0.001" : Show(value, "F3");

    private static string Show(double value, string format) =>
        double.IsFinite(value) ? value.ToString(format, CultureInfo.InvariantCulture) : Unknown;
}
