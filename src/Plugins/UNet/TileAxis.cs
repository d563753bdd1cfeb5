namespace AstroBeats.Plugins;

/// <summary>How tiles cover one axis. At every position the weights of the tiles that hold it add up to 1.</summary>
/// <param name="Weights">The share that each position of a tile contributes.</param>
/// <param name="Stride">The distance between tiles.</param>
/// <param name="Halo">The positions at each end that have no weight.</param>
/// <param name="Grid">A tile that is cut short keeps a multiple of this length, as the network's pooling needs.</param>
internal sealed record TileAxis(float[] Weights, int Stride, int Halo, int Grid)
{
    /// <summary>
    /// Tiles that discard all that the network computes near their edges, and so equal one pass over the whole movie.
    /// </summary>
    public static TileAxis WithHalo(int size, int halo, int grid) =>
        new([.. Enumerable.Range(0, size).Select(i => i >= halo && i < size - halo ? 1f : 0)], size - (2 * halo), halo, grid);

    /// <summary>Half-overlapping tiles that fade into each other, for a network that sees further than a tile.</summary>
    public static TileAxis Blended(int size) => new(
        Weights: [.. Enumerable.Range(0, size).Select(i => (float)Math.Pow(Math.Sin(Math.PI * (i + 0.5) / size), 2))],
        Stride: size / 2,
        Halo: 0,
        Grid: size);

    /// <summary>The tiles over 0 to <paramref name="length"/> − 1. They reach past both ends.</summary>
    public IEnumerable<(int Start, int Size)> Cover(int length)
    {
        for (int start = Stride + Halo - Weights.Length; start + Halo < length; start += Stride)
        {
            yield return (start, Math.Min(Weights.Length, (length + Halo - start + Grid - 1) / Grid * Grid));
        }
    }
}
