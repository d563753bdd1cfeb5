namespace AstroBeats.Engine;

/// <summary>Explains why code that asked the events for a column got NaN.</summary>
internal static class ColumnAdvice
{
    /// <param name="who">The stage or script that asked.</param>
    /// <param name="column">What it asked for.</param>
    /// <param name="columns">The columns that the finished result has.</param>
    public static string For(string who, string column, IReadOnlyCollection<string> columns)
    {
        string remedy = column switch
        {
            _ when columns.Contains(column) => "A later stage measures it, so move this one after that.",
            "id" or "kind" or "frame" or "y" or "x" => "Use the event's Id, Kind, Peak.Frame, Peak.Y or Peak.X.",
            _ when columns.Count == 0 => "No stage of the recipe measures anything.",
            _ => Spelling.Suggest(column, columns),
        };
        return $"{who} asked for the column '{column}', which no event has there. " +
            $"It got NaN, which fails every comparison. {remedy}";
    }
}
