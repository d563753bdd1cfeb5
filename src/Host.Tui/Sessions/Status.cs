namespace AstroBeats.Host.Tui;

internal enum Tone
{
    Plain,
    Warning,
    Error,
}

/// <summary>The message on the status line, which stays until the next key.</summary>
internal sealed record Status(string Text, Tone Tone = Tone.Plain)
{
    public static Status Of(Exception exception) => new(
        exception is InputException or UsageException or RecipeException or StageException
            or IOException or UnauthorizedAccessException
            ? ScriptErrors.Describe(exception)
            : $"Unexpected {exception.GetType().Name}: {ScriptErrors.Describe(exception)}",
        Tone.Error);
}
