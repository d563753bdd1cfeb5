namespace AstroBeats.Evaluation;

/// <summary>Explains a poor score that comes from the truth's coordinates, not from the detector.</summary>
internal static class TruthAdvice
{
    private const int EnoughPairs = 10;

    public static IEnumerable<string> For(Score score, Tolerance tolerance)
    {
        if (score.Truth.Count == 0)
        {
            yield return "The truth has no events, so every detection counts as false.";
        }

        int swapped = Matching.Match(
            [.. score.Truth.Select(target => target with { Y = target.X, X = target.Y })], score.Found, tolerance).Length;
        if (swapped >= 3 && swapped > 2 * score.Pairs.Count)
        {
            yield return $"With x and y exchanged, {swapped} true events would match instead of {score.Pairs.Count}. " +
                "x is the column and y the row.";
        }

        if (score.Pairs.Count >= EnoughPairs && score.Pairs.Count(pair => pair.Frames == -1) > 0.6 * score.Pairs.Count)
        {
            yield return "Most true events are one frame after their detection. " +
                "If the truth counts frames from 1, name that column Slice.";
        }
    }
}
