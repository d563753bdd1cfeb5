namespace AstroBeats;

/// <summary>
/// Hears when code asks an event for a measurement that it lacks. That gives NaN, which fails every comparison,
/// so a misspelt name would otherwise discard every event in silence.
/// </summary>
internal static class MissingColumns
{
    // It flows into the threads that the listened code starts.
    private static readonly AsyncLocal<Action<string>?> Listener = new();

    /// <summary>
    /// Does the work, and tells <paramref name="listener"/> each missing name, from any thread and perhaps often.
    /// </summary>
    public static void Listen(Action<string>? listener, Action work)
    {
        Action<string>? outer = Listener.Value;
        Listener.Value = listener;
        try
        {
            work();
        }
        finally
        {
            Listener.Value = outer;
        }
    }

    public static void Report(string column) => Listener.Value?.Invoke(column);
}
