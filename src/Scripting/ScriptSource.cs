using System.Text;
using AstroBeats.Engine;

namespace AstroBeats.Scripting;

/// <summary>A script's text and full path. The path anchors relative <c>#load</c> lines, and need not exist.</summary>
internal sealed record ScriptSource(string Path, string Text)
{
    private const int MostBytes = 8 << 20;

    public static ScriptSource Read(string path)
    {
        try
        {
            string? text = new FileInfo(path).Length <= MostBytes ? Decode(File.ReadAllBytes(path)) : null;
            return text is not null && !text.Contains('\0', StringComparison.Ordinal)
                ? new ScriptSource(System.IO.Path.GetFullPath(path), text)
                : throw new UsageException($"{path} is not a C# script. Give a .csx text file, saved as UTF-8.");
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = File.Exists(path) ? $"cannot be read: {exception.Message}" : "does not exist.";
            throw new UsageException($"The script '{path}' {cause} Check its path and permissions.", exception);
        }
    }

    // Editors on Windows still save µ as one byte; replacing it would change a string without a word.
    private static string Decode(byte[] bytes)
    {
        Encoding unmarked = System.Text.Unicode.Utf8.IsValid(bytes) ? Encoding.UTF8 : Windows1252();
        using var reader = new StreamReader(new MemoryStream(bytes), unmarked, detectEncodingFromByteOrderMarks: true);
        return reader.ReadToEnd();
    }

    // Apart, so that the code pages are loaded only for such a file.
    private static Encoding Windows1252() => CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
}
