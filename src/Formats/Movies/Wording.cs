namespace AstroBeats.Formats;

/// <summary>Helps one message about a file to quote another.</summary>
internal static class Wording
{
    /// <summary>The first sentence of an error about <paramref name="path"/>, without the path.</summary>
    public static string CauseOf(InputException exception, string path)
    {
        string text = exception.Message.StartsWith($"{path}: ", StringComparison.Ordinal)
            ? exception.Message[(path.Length + 2)..]
            : exception.Message;
        return text.IndexOf(". ", StringComparison.Ordinal) is > 0 and int end ? text[..(end + 1)] : text;
    }

    /// <summary>The first few of some names.</summary>
    public static string List(IReadOnlyCollection<string> names, int most = 3) =>
        string.Join(", ", names.Take(most)) + (names.Count > most ? $" and {names.Count - most} more" : "");
}
