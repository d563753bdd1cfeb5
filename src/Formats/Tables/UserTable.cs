using System.Text;
using CsvHelper;

namespace AstroBeats.Formats;

/// <summary>A row of a <see cref="UserTable"/>, with the line of the file that it starts on, from 1.</summary>
internal sealed record UserRow(int Line, string[] Cells)
{
    /// <summary>Empty where the row stops short, or the column is −1.</summary>
    public string this[int column] => column >= 0 && column < Cells.Length ? Cells[column] : "";
}

/// <summary>
/// A table as people save it: a workbook, or text in any encoding, separator and letter case, with titles above its header.
/// </summary>
internal sealed class UserTable
{
    private const int MostTitleLines = 100;
    private const int MostQuoted = 80;
    private const string Separators = ",;\t|";

    // East Asian keyboards type ASCII's letters, digits and signs in a block of their own.
    private const char FirstFullWidth = '\uff01';
    private const char LastFullWidth = '\uff5e';

    private UserTable(string path, IReadOnlyList<UserRow> rows)
    {
        Path = path;
        Header = rows[0].Cells;
        Rows = [.. rows.Skip(1).Where(row => !row.Cells.All(string.IsNullOrWhiteSpace))];
    }

    public string Path { get; }

    /// <summary>The columns' names as they were written.</summary>
    public IReadOnlyList<string> Header { get; }

    /// <summary>The rows that are not blank.</summary>
    public IReadOnlyList<UserRow> Rows { get; }

    /// <summary>The code page that was guessed, when the file is not Unicode. Text beyond ASCII may then be misread.</summary>
    public Encoding? GuessedEncoding { get; private init; }

    /// <summary>What separates the cells of a text file.</summary>
    public char Separator { get; private init; } = ',';

    /// <summary>The names of a workbook's sheets that have the header. The first was read. Empty for a text file.</summary>
    public IReadOnlyList<string> Sheets { get; private init; } = [];

    /// <param name="path">The file.</param>
    /// <param name="required">For each column that marks the header, the names that it may have.</param>
    /// <param name="remedy">What to tell the user when no line has them all.</param>
    /// <param name="encoding">Of a text file, where the user has said.</param>
    public static UserTable Read(string path, string[][] required, string remedy, Encoding? encoding = null)
    {
        bool IsHeader(IEnumerable<string> cells) =>
            Array.TrueForAll(required, choices => choices.Intersect(cells.Select(Key)).Any());
        InputException NoHeader(string? first)
        {
            string names = string.Join(", ", required.Select(choices => $"'{choices[0]}'"));
            string cause = first is null
                ? "It is empty."
                : $"No line names the column{(required.Length > 1 ? "s" : "")} {names}; " +
                    $"the first is '{first[..Math.Min(MostQuoted, first.Length)]}'.";
            return new InputException(path, cause, remedy);
        }

        byte[] bytes = TextFile.ReadBytes(path);
        if (Workbook.IsOne(bytes))
        {
            List<Sheet> sheets = Workbook.Read(path, bytes);
            return FromSheets(path, sheets, IsHeader)
                ?? throw NoHeader(
                    sheets.SelectMany(sheet => sheet.Rows).Select(row => string.Join(',', row.Cells)).FirstOrDefault());
        }

        var file = TextFile.Decode(path, bytes, encoding);
        return FromText(path, file, IsHeader)
            ?? throw NoHeader(Array.Find(file.Text.Split('\n'), line => !string.IsNullOrWhiteSpace(line)));
    }

    /// <summary>
    /// A table that AstroBeats wrote, whose header is its first line. Its cells keep their spaces, as a name may end in one.
    /// </summary>
    public static UserTable ReadOwn(string path, string remedy)
    {
        // Excel may start a file with a line that names its separator.
        static bool IsHeader(string[] cells) =>
            cells.Any(cell => !string.IsNullOrWhiteSpace(cell)) && !cells[0].StartsWith("sep=", StringComparison.Ordinal);
        return FromText(path, TextFile.Decode(path, TextFile.ReadBytes(path)), IsHeader, trims: false)
            ?? throw new InputException(path, "It is empty.", remedy);
    }

    /// <summary>A name in lower case, without its unit in brackets and with underscores between its words.</summary>
    public static string Key(string name)
    {
        string words = Plain(name).Split('(', '[')[0].ToLowerInvariant();
        return string.Join('_', words.Split([.. " \t\n\"#_-.:\u200b"], StringSplitOptions.RemoveEmptyEntries));
    }

    /// <summary>Text with ASCII in place of full-width letters and digits, and of fixed spaces.</summary>
    public static string Plain(string text) => string.Concat(text.Select(c => c switch
    {
        >= FirstFullWidth and <= LastFullWidth => (char)(c - FirstFullWidth + '!'),
        '\u00a0' or '\u3000' => ' ',
        _ => c,
    }));

    /// <summary>The column with the first of these names that the table has, or −1.</summary>
    public int Column(params string[] names)
    {
        int[] found = names.Select(name => Enumerable.Range(0, Header.Count).Where(i => Key(Header[i]) == name).ToArray())
            .FirstOrDefault(columns => columns.Length > 0, [-1]);
        return Rows.All(row => found.All(column => row[column] == row[found[0]]))
            ? found[0]
            : throw new InputException(
                Path, $"It has two different columns named '{Header[found[0]]}'.", "Remove or rename one.");
    }

    private static UserTable? FromSheets(string path, List<Sheet> sheets, Func<string[], bool> isHeader)
    {
        Sheet[] tables = [.. sheets.Where(sheet => sheet.Rows.Take(MostTitleLines).Any(row => isHeader(row.Cells)))];
        return tables.Length == 0 ? null : new UserTable(path, [.. tables[0].Rows.SkipWhile(row => !isHeader(row.Cells))])
        {
            Sheets = [.. tables.Select(sheet => sheet.Name)],
        };
    }

    private static UserTable? FromText(string path, TextFile file, Func<string[], bool> isHeader, bool trims = true)
    {
        string[] lines = file.Text.Split('\n');
        for (int line = 0; line < Math.Min(lines.Length, MostTitleLines); line++)
        {
            // A header of which only one column is asked for also passes, whole, with a separator that it does not have.
            foreach (char separator in Separators.OrderByDescending(separator => lines[line].Contains(separator)))
            {
                if (isHeader(lines[line].Split(separator)))
                {
                    List<UserRow> rows = Parse(path, string.Join('\n', lines[line..]), line, separator, trims);
                    return new UserTable(path, rows) { GuessedEncoding = file.Guessed, Separator = separator };
                }
            }
        }

        return null;
    }

    private static List<UserRow> Parse(string path, string text, int linesAbove, char separator, bool trims)
    {
        var rows = new List<UserRow>();
        try
        {
            var options = new CsvReaderOptions
            {
                Separator = separator,
                HasHeader = false,
                TrackLineNumbers = true,
                TrimWhitespace = trims,
            };
            using var csv = CsvReader.FromText(text, options);
            while (csv.Read())
            {
                string[] cells = new string[csv.FieldCount];
                for (int i = 0; i < cells.Length; i++)
                {
                    cells[i] = Table.Unguard(trims ? csv.GetString(i).Trim() : csv.GetString(i));
                }

                rows.Add(new UserRow(linesAbove + (int)csv.LineNumber, cells));
            }
        }
        catch (CsvFormatException exception)
        {
            throw new InputException(path, $"It is not valid CSV: {exception.Message}", "Check its quotation marks.", exception);
        }

        int columns = rows[0].Cells.Length;
        if (rows.Find(row => row.Cells.Skip(columns).Any(cell => cell.Length > 0)) is { } wide)
        {
            throw new InputException(
                path,
                $"Line {wide.Line} has {wide.Cells.Length} cells, and the header has {columns}.",
                "Name every column. If the numbers have decimal commas, separate the cells with semicolons.");
        }

        return rows;
    }
}
