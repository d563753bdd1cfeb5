namespace AstroBeats.Experiments;

/// <summary>Corrects p-values for being several. NaN stays NaN, and is not counted.</summary>
internal static class Corrections
{
    /// <summary>The level at which a corrected p-value counts.</summary>
    public const double Significance = 0.05;

    /// <summary>Holm's step-down method, which limits the chance of any false finding.</summary>
    public static double[] Holm(IReadOnlyList<double> p)
    {
        double[] adjusted = [.. p];
        int[] order = Ascending(p);
        double highest = 0;
        for (int rank = 0; rank < order.Length; rank++)
        {
            highest = Math.Clamp(p[order[rank]] * (order.Length - rank), highest, 1);
            adjusted[order[rank]] = highest;
        }

        return adjusted;
    }

    /// <summary>Benjamini and Hochberg's step-up method, which limits the share of findings that are false.</summary>
    public static double[] FalseDiscovery(IReadOnlyList<double> p)
    {
        double[] adjusted = [.. p];
        int[] order = Ascending(p);
        double lowest = 1;
        for (int rank = order.Length - 1; rank >= 0; rank--)
        {
            lowest = Math.Min(lowest, p[order[rank]] * order.Length / (rank + 1));
            adjusted[order[rank]] = lowest;
        }

        return adjusted;
    }

    private static int[] Ascending(IReadOnlyList<double> p) =>
        [.. Enumerable.Range(0, p.Count).Where(i => !double.IsNaN(p[i])).OrderBy(i => p[i])];
}
