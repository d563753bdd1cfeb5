namespace AstroBeats.Results;

/// <summary>Finds the user's region at a place on the reference image.</summary>
internal static class RegionLookup
{
    /// <summary>
    /// The name of the region at a pixel, or else of the nearest within <paramref name="reach"/> pixels; else null.
    /// </summary>
    public static string? NameAt(this NamedRegions regions, int y, int x, double reach = 0)
    {
        if (regions.Names.Count == 0)
        {
            return null;
        }

        ReadOnlySpan<int> labels = regions.Labels.Span;
        var field = new Region(0, 0, labels.Length / regions.Width, regions.Width);
        int label = labels[field.IndexOf(y, x)];
        if (label > 0)
        {
            return regions.Names[label - 1];
        }

        Region window = new Region(y, x, 1, 1).Grow((int)reach).Intersect(field);
        double least = double.PositiveInfinity;
        for (int row = window.Top; row < window.Bottom; row++)
        {
            for (int column = window.Left; column < window.Right; column++)
            {
                double distance = double.Hypot(row - y, column - x);
                if (labels[field.IndexOf(row, column)] > 0 && distance <= reach && distance < least)
                {
                    least = distance;
                    label = labels[field.IndexOf(row, column)];
                }
            }
        }

        return label > 0 ? regions.Names[label - 1] : null;
    }

    /// <summary>Whether events were sought at a pixel, as far as the regions decide that.</summary>
    public static bool WasSearched(this NamedRegions regions, int y, int x) =>
        regions.Names.Count == 0 || regions.Margin is not { } margin || regions.NameAt(y, x, margin) is not null;
}
