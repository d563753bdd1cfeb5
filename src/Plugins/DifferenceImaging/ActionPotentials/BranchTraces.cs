using System.Runtime.CompilerServices;

namespace AstroBeats.Plugins;

/// <summary>The brightness over time of compact pieces of the dendrite mask, all of the same area.</summary>
internal sealed class BranchTraces
{
    private const int Pieces = 48, MostPixelsPerPiece = 128, LeastPixelsPerPiece = 8, Grid = 8;

    private readonly float[] levels;

    private BranchTraces(float[] levels) => this.levels = levels;

    public int Frames => levels.Length / Pieces;

    /// <summary>Null when the mask is too small to divide, or spans fewer than <paramref name="leastSpan"/> pixels.</summary>
    public static BranchTraces? Measure(StageContext context, Movie movie, DendriteMask mask, double leastSpan)
    {
        if (mask.Area < Pieces * LeastPixelsPerPiece)
        {
            return null;
        }

        int[] pixels = [.. Enumerable.Range(0, mask.Pixels.Length).Where(i => mask.Pixels[i])];
        int rows = (pixels[^1] / mask.Width) - (pixels[0] / mask.Width) + 1;
        pixels = Array.ConvertAll(Tiles.Spread(pixels.Length, Pieces * MostPixelsPerPiece), k => pixels[k]);
        if (Math.Max(rows, pixels.Max(i => i % mask.Width) - pixels.Min(i => i % mask.Width) + 1) < leastSpan)
        {
            return null;
        }

        // Slabs of rows, each cut by column, give pieces of equal area wherever the neuron lies.
        int[] pieces = new int[pixels.Length];
        for (int slab = 0; slab < Grid; slab++)
        {
            int start = slab * pixels.Length / Grid, count = ((slab + 1) * pixels.Length / Grid) - start;
            int[] members = [.. Enumerable.Range(start, count)];
            Array.Sort(Array.ConvertAll(members, k => (pixels[k] % mask.Width * mask.Height) + (pixels[k] / mask.Width)), members);
            for (int k = 0; k < count; k++)
            {
                pieces[members[k]] = (slab * Pieces / Grid) + (k * (Pieces / Grid) / count);
            }
        }

        float[] levels = new float[movie.Frames * Pieces];
        context.For(movie.Frames, frame => Sum(movie, frame, pixels, pieces, levels.AsSpan(frame * Pieces, Pieces)));
        return new BranchTraces(levels);
    }

    /// <summary>The rise between two frames that the given share of the pieces reach.</summary>
    public float Rise(int from, int to, double share) => Robust.Quantile(Changes(from, to), 1 - share);

    public double ShareRising(int from, int to, float least) => (double)Changes(from, to).Count(change => change > least) / Pieces;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Sum(Movie movie, int frame, int[] pixels, int[] pieces, Span<float> sums)
    {
        const int BandRows = 32;
        using var band = new Scratch(BandRows * movie.Width);
        Span<float> values = band.Span;
        for (int k = 0; k < pixels.Length;)
        {
            Region region = new Region(pixels[k] / movie.Width, 0, BandRows, movie.Width).Intersect(movie.Field);
            movie.Read(frame, region, values);
            for (int offset = region.Top * movie.Width; k < pixels.Length && pixels[k] < offset + region.Area; k++)
            {
                sums[pieces[k]] += values[pixels[k] - offset];
            }
        }
    }

    private float[] Changes(int from, int to)
    {
        float[] changes = new float[Pieces];
        Rows.Mix(levels.AsSpan(to * Pieces), 1, levels.AsSpan(from * Pieces), -1, changes);
        return changes;
    }
}
