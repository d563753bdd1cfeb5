namespace AstroBeats.Experiments;

/// <summary>Counts and lists for sentences.</summary>
internal static class Words
{
    private const int MostListed = 8;

    /// <summary>"1 batch", "2 batches".</summary>
    public static string Count(int count, string one, string? many = null) => $"{count} {(count == 1 ? one : many ?? one + "s")}";

    /// <summary>"a, b and c". A long list is cut short, and says how many more it has.</summary>
    public static string List(IEnumerable<string> items, string conjunction = "and")
    {
        string[] all = [.. items];
        string[] shown = all.Length > MostListed ? [.. all[..(MostListed - 1)], $"{all.Length - MostListed + 1} more"] : all;
        return shown.Length > 1 ? $"{string.Join(", ", shown[..^1])} {conjunction} {shown[^1]}" : string.Concat(shown);
    }
}
