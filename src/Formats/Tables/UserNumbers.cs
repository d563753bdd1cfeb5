using System.Globalization;

namespace AstroBeats.Formats;

/// <summary>Reads a table's numbers with a decimal point or a decimal comma, and refuses those that could be either.</summary>
internal sealed class UserNumbers
{
    private readonly UserTable table;
    private readonly Dictionary<int, double> limits;
    private readonly char[] decimalMarks;

    /// <param name="table">The table.</param>
    /// <param name="limits">The numeric columns, each with the greatest value that it can hold.</param>
    public UserNumbers(UserTable table, IEnumerable<(int Column, double Limit)> limits)
    {
        this.table = table;
        this.limits = limits.DistinctBy(entry => entry.Column).ToDictionary();
        IEnumerable<char> plainMarks =
            from row in table.Rows
            from column in this.limits.Keys
            let cell = Clean(row[column])
            where cell.AsSpan().ContainsAny('.', ',') && !MayBeThousands(cell, column)
            where double.IsFinite(Parse(cell, LastMark(cell)))
            select LastMark(cell);

        // A workbook holds numbers, which are read with a point whatever the locale that showed them.
        decimalMarks = [.. (table.Sheets.Count > 0 ? plainMarks.Append('.') : plainMarks).Distinct()];
    }

    private UserNumbers(UserTable table, char[] decimalMarks)
    {
        this.table = table;
        this.decimalMarks = decimalMarks;
        limits = Enumerable.Range(0, table.Header.Count).ToDictionary(column => column, _ => double.PositiveInfinity);
    }

    /// <summary>
    /// The numbers of a table that AstroBeats wrote. It has decimal points for as long as it has commas between its cells.
    /// With another separator a spreadsheet has saved it, and its mark is the one that its numbers show.
    /// </summary>
    public static UserNumbers OfOwn(UserTable table)
    {
        if (table.Separator == ',' && !table.Rows.Any(row => Array.Exists(row.Cells, HasDecimalComma)))
        {
            return new UserNumbers(table, ['.']);
        }

        IEnumerable<int> columns = Enumerable.Range(0, table.Header.Count);
        return new UserNumbers(table, columns.Select(column => (column, double.PositiveInfinity)));
    }

    /// <summary>NaN for a cell that is empty or is not a number.</summary>
    public double Read(UserRow row, int column)
    {
        // Nearly every cell is plain, and a table of traces has a million of them.
        if (decimalMarks is ['.']
            && double.TryParse(row[column], NumberStyles.Float, CultureInfo.InvariantCulture, out double plain))
        {
            return double.IsFinite(plain) ? plain : double.NaN;
        }

        string cell = Clean(row[column]);
        if (!MayBeThousands(cell, column))
        {
            return Parse(cell, LastMark(cell));
        }

        return decimalMarks is [char mark] ? Parse(cell, mark) : throw new InputException(
            table.Path,
            $"On line {row.Line}, {table.Header[column]} is '{row[column]}', " +
            $"which may be about {cell[..^4]} or {Parse(cell, ' ')}.",
            "Save the numbers without a thousands separator, and with other than three decimals.");
    }

    // Spaces and apostrophes group digits in some locales, and Excel keeps text as ="12".
    private static string Clean(string cell) =>
        string.Concat(UserTable.Plain(cell).Replace('\u2212', '-')
            .Where(c => !char.IsWhiteSpace(c) && c is not ('\'' or '\u2019' or '=' or '"')));

    private static bool HasDecimalComma(string cell) => cell.Contains(',') && double.IsFinite(Parse(Clean(cell), ','));

    private static char LastMark(string cell) => cell.LastOrDefault(c => c is '.' or ',', '.');

    private static double Parse(string cell, char decimalMark)
    {
        string plain = string.Concat(cell.Where(c => c == decimalMark || c is not ('.' or ','))).Replace(',', '.');
        bool isNumber = double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        return isNumber && double.IsFinite(value) ? value : double.NaN;
    }

    // One mark before the last three of four to six digits, where the number would still be in range without it.
    private bool MayBeThousands(string cell, int column) =>
        cell is [>= '1' and <= '9', .., '.' or ',', _, _, _] and { Length: <= 7 }
        && cell.Count(char.IsAsciiDigit) == cell.Length - 1 && Parse(cell, ' ') <= limits[column];
}
