using System.Text;
using System.Text.Unicode;

namespace AstroBeats.Formats;

/// <summary>Reads text in whichever encoding an editor or a spreadsheet saved it.</summary>
internal static class TextFile
{
    private const long MostBytes = 256 << 20;

    /// <summary>The text, with every line ending as a line feed.</summary>
    public static string Read(string path)
    {
        byte[] bytes = ReadBytes(path);
        if (bytes is [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..])
        {
            throw new InputException(path, "It is a workbook, not a text table.", "In the spreadsheet, use Save As and choose CSV.");
        }

        // A byte-order mark decides. Without one, UTF-16 shows in the zero bytes of its digits and separators.
        int evenZeros = bytes.Take(256).Where((value, i) => value == 0 && i % 2 == 0).Count();
        int oddZeros = bytes.Take(256).Count(value => value == 0) - evenZeros;
        Encoding unmarked = Math.Max(evenZeros, oddZeros) > Math.Min(bytes.Length, 256) / 4
            ? new UnicodeEncoding(bigEndian: evenZeros > oddZeros, byteOrderMark: false)
            : Utf8.IsValid(bytes) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
        using var reader = new StreamReader(new MemoryStream(bytes), unmarked, detectEncodingFromByteOrderMarks: true);

        // Joined files have a mark in the middle, and old programs end a file with Ctrl-Z or padding.
        string text = reader.ReadToEnd().Replace("\ufeff", "", StringComparison.Ordinal).TrimEnd('\x1a', '\0');
        return text.Contains('\0', StringComparison.Ordinal)
            ? throw new InputException(path, "It is not a text table.", "Save it as CSV.")
            : text.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
    }

    private static byte[] ReadBytes(string path)
    {
        try
        {
            return !File.Exists(path) ? throw new InputException(path, "There is no such file.", "Check the path.")
                : new FileInfo(path).Length > MostBytes
                    ? throw new InputException(path, "It is too large to be a table.", "Check the path.")
                : File.ReadAllBytes(path);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new InputException(path, $"It cannot be read: {exception.Message}", "Check its permissions.", exception);
        }
    }
}
