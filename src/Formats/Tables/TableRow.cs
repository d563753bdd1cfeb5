namespace AstroBeats.Formats;

/// <summary>
/// A row of a table that AstroBeats wrote, and that a spreadsheet may since have saved in its own locale. It is read as any
/// <see cref="UserTable"/> is, but every cell must be there and be what its column holds.
/// </summary>
internal sealed class TableRow
{
    private const string Remedy = "Correct it, or run the movie again.";

    private readonly Source source;
    private readonly UserRow row;

    private TableRow(Source source, UserRow row)
    {
        this.source = source;
        this.row = row;
    }

    public static (string[] Columns, List<TableRow> Rows) ReadAll(string path)
    {
        var table = UserTable.ReadOwn(path, Remedy);
        if (table.Rows.FirstOrDefault(row => row.Cells.Length < table.Header.Count) is { } cut)
        {
            string cause = $"Row {cut.Line} has {cut.Cells.Length} cells, and the header has {table.Header.Count}.";
            throw new InputException(path, cause, Remedy);
        }

        var source = new Source(table);
        return (source.Columns, [.. table.Rows.Select(row => new TableRow(source, row))]);
    }

    public string Text(string column) => row[source.IndexOf(column)];

    /// <summary>Whether the cell is a number, or empty, which gives NaN.</summary>
    public bool TryNumber(string column, out double value)
    {
        int index = source.IndexOf(column);
        value = source.Numbers.Read(row, index);
        return !double.IsNaN(value) || row[index].Trim() is "" or "NaN";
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
        new(source.Path, $"Row {row.Line} has '{Text(column)}' as {column}, not {expected}.", Remedy);

    // What the rows of one table share.
    private sealed class Source(UserTable table)
    {
        public string Path => table.Path;

        public string[] Columns { get; } = [.. table.Header.Select(name => name.Trim())];

        public UserNumbers Numbers { get; } = UserNumbers.OfOwn(table);

        public int IndexOf(string column)
        {
            int index = Array.IndexOf(Columns, column);
            index =
                index >= 0 ? index : Array.FindIndex(Columns, name => name.Equals(column, StringComparison.OrdinalIgnoreCase));
            return index >= 0 ? index : throw new InputException(Path, $"It has no column '{column}'.", Remedy);
        }
    }
}
