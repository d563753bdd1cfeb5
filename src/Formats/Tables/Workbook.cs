using System.Globalization;
using ExcelDataReader;

namespace AstroBeats.Formats;

/// <summary>A sheet of a workbook, with its cells as text.</summary>
internal sealed record Sheet(string Name, IReadOnlyList<UserRow> Rows);

/// <summary>Reads Excel's .xlsx and .xls. A formula gives the value that Excel last calculated.</summary>
internal static class Workbook
{
    /// <summary>Whether a file starts as a zip archive or as an old Office document does.</summary>
    public static bool IsOne(ReadOnlySpan<byte> bytes) => bytes is [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    /// <summary>The sheets that are not hidden.</summary>
    public static List<Sheet> Read(string path, byte[] bytes)
    {
        CodePages.Register();
        try
        {
            using IExcelDataReader reader = ExcelReaderFactory.CreateReader(new MemoryStream(bytes));
            var sheets = new List<Sheet>();
            do
            {
                if (reader.VisibleState == "visible")
                {
                    sheets.Add(ReadSheet(reader));
                }
            }
            while (reader.NextResult());
            return sheets.Count > 0 ? sheets : throw new InvalidDataException("It has no sheet.");
        }
        catch (Exception exception) when (exception is not OutOfMemoryException)
        {
            // The library throws whatever its XML, zip or binary reader met.
            throw new InputException(
                path,
                $"It is not a workbook that can be read: {exception.Message}",
                "In the spreadsheet, use Save As and choose .xlsx without a password, or CSV.",
                exception);
        }
    }

    private static Sheet ReadSheet(IExcelDataReader reader)
    {
        var rows = new List<UserRow>();
        for (int line = 1; reader.Read(); line++)
        {
            string[] cells = [.. Enumerable.Range(0, reader.FieldCount).Select(column => TextOf(reader, column))];
            if (Array.Exists(cells, cell => cell.Length > 0))
            {
                rows.Add(new UserRow(line, cells));
            }
        }

        // A name in cells that are merged downwards belongs to each of their rows.
        foreach (CellRange range in reader.MergeCells ?? [])
        {
            UserRow[] merged = [.. rows.Where(row => row.Line > range.FromRow && row.Line <= range.ToRow + 1)];
            foreach (UserRow row in merged.Skip(1).Where(row => range.FromColumn < row.Cells.Length))
            {
                row.Cells[range.FromColumn] = merged[0][range.FromColumn];
            }
        }

        return new Sheet(reader.Name, rows);
    }

    // A time keeps its seconds, so that what a spreadsheet made of 0:300 can never pass for a range of frames.
    private static string TextOf(IExcelDataReader reader, int column) => reader.GetValue(column) switch
    {
        null => "",
        DateTime { TimeOfDay.Ticks: 0 } date => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
        DateTime time => time.ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture),
        double number => number.ToString("G15", CultureInfo.InvariantCulture),
        object value => Convert.ToString(value, CultureInfo.InvariantCulture)!.Trim(),
    };
}
