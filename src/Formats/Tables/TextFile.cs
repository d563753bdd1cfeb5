using System.Text;
using System.Text.Unicode;

namespace AstroBeats.Formats;

/// <summary>Text, read in whichever encoding an editor or a spreadsheet saved it.</summary>
/// <param name="Text">With every line ending as a line feed.</param>
/// <param name="Guessed">The code page that was guessed, when the file is not Unicode and none was given.</param>
internal sealed record TextFile(string Text, Encoding? Guessed)
{
    private const long MostBytes = 256 << 20;
    private const int SampledBytes = 256;

    /// <param name="path">The file, for messages.</param>
    /// <param name="bytes">Its contents.</param>
    /// <param name="given">The encoding to use unless the file has a byte-order mark.</param>
    public static TextFile Decode(string path, byte[] bytes, Encoding? given = null)
    {
        Encoding? known = given ?? UnicodeOf(bytes);
        Encoding unmarked = known ?? CodePages.Guess(bytes);
        using var reader = new StreamReader(new MemoryStream(bytes), unmarked, detectEncodingFromByteOrderMarks: true);

        // Joined files have a mark in the middle, and old programs end a file with Ctrl-Z or padding.
        string text = reader.ReadToEnd().Replace("\ufeff", "", StringComparison.Ordinal).TrimEnd('\x1a', '\0');
        if (text.Contains('\0', StringComparison.Ordinal))
        {
            throw new InputException(path, "It is not a text table.", "Save it as CSV or as .xlsx.");
        }

        bool isGuessed = known is null && reader.CurrentEncoding.Equals(unmarked);
        return new TextFile(
            text.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n'), isGuessed ? unmarked : null);
    }

    /// <summary>A table's file, also while a spreadsheet has it open.</summary>
    public static byte[] ReadBytes(string path)
    {
        if (!File.Exists(path))
        {
            throw new InputException(path, "There is no such file.", "Check the path.");
        }

        try
        {
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
            if (file.CanSeek && file.Length > MostBytes)
            {
                throw new InputException(path, "It is too large to be a table.", "Check the path.");
            }

            using var bytes = new MemoryStream();
            file.CopyTo(bytes);
            return bytes.ToArray();
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new InputException(path, $"It cannot be read: {exception.Message}", "Check its permissions.", exception);
        }
    }

    // Without a byte-order mark, UTF-16 shows in the zero bytes of its digits and separators.
    private static Encoding? UnicodeOf(byte[] bytes)
    {
        byte[] sample = [.. bytes.Take(SampledBytes)];
        int evenZeros = sample.Where((value, i) => value == 0 && i % 2 == 0).Count();
        int oddZeros = sample.Count(value => value == 0) - evenZeros;
        if (Math.Max(evenZeros, oddZeros) > sample.Length / 4)
        {
            return new UnicodeEncoding(bigEndian: evenZeros > oddZeros, byteOrderMark: false);
        }

        return Utf8.IsValid(bytes) ? Encoding.UTF8 : null;
    }
}
