using System.Globalization;
using CsvHelper;

namespace AstroBeats.Formats;

/// <summary>A row of a table that AstroBeats wrote, and that a spreadsheet may since have saved in its own locale.</summary>
internal sealed class TableRow
{
    private readonly string path;
    private readonly string[] columns, cells;
    private readonly int number;
    private readonly bool hasDecimalComma;

    private TableRow(string path, string[] columns, string[] cells, int number, bool hasDecimalComma) =>
        (this.path, this.columns, this.cells, this.number, this.hasDecimalComma) = (path, columns, cells, number, hasDecimalComma);

    public static (string[] Columns, List<TableRow> Rows) ReadAll(string path)
    {
        try
        {
            string text = File.ReadAllText(path);
            text = text.StartsWith("sep=", StringComparison.Ordinal) ? text[(text.IndexOf('\n', StringComparison.Ordinal) + 1)..] : text;
            char separator = text.AsSpan().IndexOfAny(",;\t\n") is >= 0 and int first && text[first] != '\n' ? text[first] : ',';
            using var csv = CsvReader.FromText(text, new CsvReaderOptions { Separator = separator, HasHeader = false });
            string[]? columns = null;
            var rows = new List<TableRow>();
            for (int number = 1; csv.Read(); number++)
            {
                string[] cells = new string[csv.FieldCount];
                for (int i = 0; i < cells.Length; i++)
                {
                    cells[i] = Table.Unguard(csv.GetString(i));
                }

                if (columns is null)
                {
                    columns = Array.ConvertAll(cells, name => name.Trim());
                }
                else if (!Array.TrueForAll(cells, string.IsNullOrWhiteSpace))
                {
                    rows.Add(cells.Length == columns.Length
                        ? new TableRow(path, columns, cells, number, separator != ',')
                        : throw Changed(path, $"Row {number} has {cells.Length} cells, and the header has {columns.Length}."));
                }
            }

            return (columns ?? throw Changed(path, "It is empty."), rows);
        }
        catch (CsvFormatException exception)
        {
            throw Changed(path, $"It is not valid CSV: {exception.Message}");
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new InputException(path, $"It cannot be read: {exception.Message}", "Check the path and its permissions.", exception);
        }
    }

    public string Text(string column) =>
        IndexOf(column) is >= 0 and int index ? cells[index] : throw Changed(path, $"It has no column '{column}'.");

    /// <summary>Whether the cell is a number, or empty, which gives NaN.</summary>
    public bool TryNumber(string column, out double value)
    {
        string cell = hasDecimalComma ? Text(column).Replace(',', '.') : Text(column);
        value = double.NaN;
        return string.IsNullOrWhiteSpace(cell) || double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out value);
    }

    public object NumberOrText(string column) => TryNumber(column, out double value) ? value : Text(column);

    public double Number(string column) => TryNumber(column, out double value) ? value : throw Wrong(column, "a number");

    /// <summary>A whole number from 0 to below <paramref name="limit"/>.</summary>
    public int Whole(string column, int limit = int.MaxValue) =>
        Number(column) is >= 0 and double value && value < limit && double.IsInteger(value)
        ? (int)value
        : throw Wrong(column, limit == int.MaxValue ? "a whole number" : $"a whole number from 0 to {limit - 1}");

    /// <summary>A whole number that may be negative.</summary>
    public int Integer(string column) =>
        Number(column) is double value && value == (int)value ? (int)value : throw Wrong(column, "a whole number");

    public InputException Wrong(string column, string expected) =>
        Changed(path, $"Row {number} has '{Text(column)}' as {column}, not {expected}.");

    private int IndexOf(string column) => Array.IndexOf(columns, column) is >= 0 and int exact
        ? exact
        : Array.FindIndex(columns, name => name.Equals(column, StringComparison.OrdinalIgnoreCase));

    private static InputException Changed(string path, string cause) => new(path, cause, "Correct it, or run the movie again.");
}
