using CsvHelper;

namespace AstroBeats.Formats;

/// <summary>A row of a <see cref="UserTable"/>, with the line of the file that it starts on, from 1.</summary>
internal sealed record UserRow(int Line, string[] Cells)
{
    /// <summary>Empty where the row stops short, or the column is −1.</summary>
    public string this[int column] => column >= 0 && column < Cells.Length ? Cells[column] : "";
}

/// <summary>A table as people save it: in any encoding, separator and letter case, and with titles above its header.</summary>
internal sealed class UserTable
{
    private const int MostTitleLines = 100;

    private UserTable(string path, string[] header, List<UserRow> rows) => (Path, Header, Rows) = (path, header, rows);

    public string Path { get; }

    /// <summary>The columns' names as they were written.</summary>
    public IReadOnlyList<string> Header { get; }

    /// <summary>The rows that are not blank.</summary>
    public IReadOnlyList<UserRow> Rows { get; }

    /// <param name="path">The file.</param>
    /// <param name="required">For each column that marks the header, the names that it may have.</param>
    /// <param name="remedy">What to tell the user when no line has them all.</param>
    public static UserTable Read(string path, string[][] required, string remedy)
    {
        string[] lines = TextFile.Read(path).Split('\n');
        for (int line = 0; line < Math.Min(lines.Length, MostTitleLines); line++)
        {
            foreach (char separator in ",;\t|")
            {
                string[] names = [.. lines[line].Split(separator).Select(Key)];
                if (Array.TrueForAll(required, choices => choices.Intersect(names).Any()))
                {
                    return Parse(path, string.Join('\n', lines[line..]), line, separator);
                }
            }
        }

        string? first = Array.Find(lines, line => !string.IsNullOrWhiteSpace(line));
        string cause = first is null
            ? "It is empty."
            : $"No line names the columns; the first is '{first[..Math.Min(80, first.Length)]}'.";
        throw new InputException(path, cause, remedy);
    }

    /// <summary>A name in lower case, without its unit in brackets and with underscores between its words.</summary>
    public static string Key(string name) => string.Join(
        '_', Plain(name).Split('(', '[')[0].ToLowerInvariant().Split([.. " \t\n\"#_-."], StringSplitOptions.RemoveEmptyEntries));

    /// <summary>Text with ASCII in place of the full-width letters and digits of East Asian keyboards, and of fixed spaces.</summary>
    public static string Plain(string text) =>
        string.Concat(text.Select(c => c is > '\uff00' and < '\uff5f' ? (char)(c - 0xfee0) : c is '\u00a0' or '\u3000' ? ' ' : c));

    /// <summary>The column with the first of these names that the table has, or −1.</summary>
    public int Column(params string[] names)
    {
        int[] found = names.Select(name => Enumerable.Range(0, Header.Count).Where(i => Key(Header[i]) == name).ToArray())
            .FirstOrDefault(columns => columns.Length > 0, [-1]);
        return Rows.All(row => found.All(column => row[column] == row[found[0]]))
            ? found[0]
            : throw new InputException(Path, $"It has two different columns named '{Header[found[0]]}'.", "Remove or rename one.");
    }

    private static UserTable Parse(string path, string text, int linesAbove, char separator)
    {
        var rows = new List<UserRow>();
        try
        {
            var options =
                new CsvReaderOptions { Separator = separator, HasHeader = false, TrackLineNumbers = true, TrimWhitespace = true };
            using var csv = CsvReader.FromText(text, options);
            while (csv.Read())
            {
                string[] cells = [.. Enumerable.Range(0, csv.FieldCount).Select(i => Table.Unguard(csv.GetString(i).Trim()))];
                rows.Add(new UserRow(linesAbove + (int)csv.LineNumber, cells));
            }
        }
        catch (CsvFormatException exception)
        {
            throw new InputException(path, $"It is not valid CSV: {exception.Message}", "Check its quotation marks.", exception);
        }

        string[] header = rows[0].Cells;
        if (rows.Find(row => row.Cells.Skip(header.Length).Any(cell => cell.Length > 0)) is { } wide)
        {
            throw new InputException(
                path,
                $"Line {wide.Line} has {wide.Cells.Length} cells, and the header has {header.Length}.",
                "Name every column. If the numbers have decimal commas, separate the cells with semicolons.");
        }

        return new UserTable(path, header, [.. rows.Skip(1).Where(row => row.Cells.Any(cell => cell.Length > 0))]);
    }
}
