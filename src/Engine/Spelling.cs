namespace AstroBeats.Engine;

/// <summary>Suggests what a mistyped name was meant to be.</summary>
internal static class Spelling
{
    /// <summary>"Did you mean …? Choose from …", or an empty text when there is nothing to choose from.</summary>
    public static string Suggest(string typed, IEnumerable<string> choices)
    {
        string[] names = [.. choices.Distinct()];
        return names.Length == 0 ? "" : $"Did you mean '{Nearest(typed, names)}'? Choose from {string.Join(", ", names)}.";
    }

    /// <summary>The choice that takes the fewest edits; one that contains what was typed comes first.</summary>
    public static string? Nearest(string typed, IEnumerable<string> choices) => choices.MinBy(name =>
        (!name.Contains(typed, StringComparison.OrdinalIgnoreCase), Edits(typed.ToUpperInvariant(), name.ToUpperInvariant())));

    /// <summary>How many letters must be added, removed or replaced to turn one text into the other.</summary>
    public static int Edits(string a, string b)
    {
        int[] costs = [.. Enumerable.Range(0, b.Length + 1)];
        for (int i = 1; i <= a.Length; i++)
        {
            int diagonal = costs[0]++;
            for (int j = 1; j <= b.Length; j++)
            {
                int replace = diagonal + (a[i - 1] == b[j - 1] ? 0 : 1);
                diagonal = costs[j];
                costs[j] = Math.Min(replace, 1 + Math.Min(costs[j], costs[j - 1]));
            }
        }

        return costs[^1];
    }
}
