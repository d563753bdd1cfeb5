using System.Globalization;
using System.Text;

namespace AstroBeats.Formats;

/// <summary>
/// Rows to write as CSV that is the same in every locale and safe to open in a spreadsheet.
/// A cell is text, a number, a truth value or null; null and numbers that are not finite are left empty.
/// </summary>
/// <param name="Columns">The header.</param>
/// <param name="Rows">Enumerated once for each write.</param>
internal sealed record Table(IReadOnlyList<string> Columns, IEnumerable<object?[]> Rows)
{
    /// <summary>Writes the file whole or not at all, as UTF-8.</summary>
    public void Save(string path) => DiskFile.Write(path, Write);

    public void Write(Stream stream)
    {
        using var text = new StreamWriter(stream, new UTF8Encoding(false), 1 << 14, leaveOpen: true);
        Write(text);
    }

    public void Write(TextWriter text)
    {
        WriteRow(text, [.. Columns]);
        foreach (object?[] row in Rows)
        {
            WriteRow(text, row);
        }
    }

    /// <summary>Seven significant digits, which is all that a float holds; whole numbers in full.</summary>
    public static string Number(double value) =>
        !double.IsFinite(value) ? ""
        : double.IsInteger(value) && Math.Abs(value) < 1e15 ? ((long)value).ToString(CultureInfo.InvariantCulture)
        : value.ToString("G7", CultureInfo.InvariantCulture);

    /// <summary>Takes off the apostrophe that writing put before text that a spreadsheet would run.</summary>
    public static string Unguard(string cell) => cell.StartsWith('\'') && LooksLikeFormula(cell) ? cell[1..] : cell;

    // Apostrophes are skipped so that text which already starts with one survives Unguard.
    private static bool LooksLikeFormula(string text) =>
        text.AsSpan().TrimStart("' \n") is ['=' or '+' or '-' or '@' or '\t' or '\r', ..];

    private static void WriteRow(TextWriter text, object?[] cells)
    {
        for (int i = 0; i < cells.Length; i++)
        {
            text.Write(i == 0 ? "" : ",");
            text.Write(cells[i] switch
            {
                null => "",
                double number => Number(number),
                float number => Number(number),
                int number => Number(number),
                long number => number.ToString(CultureInfo.InvariantCulture),
                bool truth => truth ? "true" : "false",
                object other => Text(Convert.ToString(other, CultureInfo.InvariantCulture) ?? ""),
            });
        }

        text.Write('\n');
    }

    private static string Text(string text)
    {
        text = LooksLikeFormula(text) ? "'" + text : text;
        return text.Any(c => c is ',' or ';' or '"' or '\t' or '\r' or '\n')
            ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : text;
    }
}
