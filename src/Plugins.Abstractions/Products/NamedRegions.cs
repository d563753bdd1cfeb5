namespace AstroBeats;

/// <summary>The user's regions, such as the cells of a field. Each is summarised by itself. They do not overlap.</summary>
/// <param name="Names">The name of each region.</param>
/// <param name="Labels">
/// For every pixel, row after row, 1 + its region's index in <paramref name="Names"/>, or 0 outside them.
/// </param>
/// <param name="Width">The columns of the field.</param>
public sealed record NamedRegions(IReadOnlyList<string> Names, ReadOnlyMemory<int> Labels, int Width)
{
    /// <summary>No regions: the whole field is analysed as one.</summary>
    public static NamedRegions None { get; } = new([], default, 0);

    /// <summary>
    /// The neuron in the whole field, since a region may be a mere outline around it. Null when no stage looked.
    /// </summary>
    public DendriteMask? Dendrites { get; init; }

    /// <summary>How far outside the regions events were sought, in pixels. Null when they were sought everywhere.</summary>
    public double? Margin { get; init; }

    /// <summary>The pixels of the region with this name; null when there is none.</summary>
    public DendriteMask? Find(string name)
    {
        int label = Names.ToList().IndexOf(name) + 1;
        if (label == 0)
        {
            return null;
        }

        bool[] inside = Array.ConvertAll(Labels.ToArray(), other => other == label);
        return new DendriteMask(inside, Labels.Length / Width, Width);
    }
}
