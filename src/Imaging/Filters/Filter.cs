using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace AstroBeats.Imaging;

/// <summary>Separable smoothing. Edges are mirrored with the edge pixel repeated, as in SciPy's default mode.</summary>
public static class Filter
{
    /// <summary>Gaussian weights that sum to 1, out to <paramref name="radius"/> on each side.</summary>
    public static float[] Gaussian(double sigma, int radius)
    {
        float[] weights = new float[(2 * radius) + 1];
        double total = 0;
        for (int i = -radius; i <= radius; i++)
        {
            total += weights[i + radius] = i == 0 ? 1 : (float)Math.Exp(-0.5 * i * i / (sigma * sigma));
        }

        for (int i = 0; i < weights.Length; i++)
        {
            weights[i] = (float)(weights[i] / total);
        }

        return weights;
    }

    /// <summary>Equal weights that sum to 1. An even size reaches one further up and left than down and right.</summary>
    public static float[] TopHat(int size)
    {
        float[] weights = new float[size];
        Array.Fill(weights, 1f / size);
        return weights;
    }

    /// <summary>The index that <paramref name="index"/> mirrors to in 0 to <paramref name="length"/> − 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Mirror(int index, int length)
    {
        if ((uint)index < (uint)length)
        {
            return index;
        }

        int folded = index < 0 ? -index - 1 : index;
        folded = folded < 2 * length ? folded : folded % (2 * length);
        return folded < length ? folded : (2 * length) - 1 - folded;
    }

    /// <summary>A whole image smoothed along both axes.</summary>
    public static float[] Smooth(ReadOnlySpan<float> image, int height, int width, ReadOnlySpan<float> weights)
    {
        float[] smooth = new float[height * width];
        var field = new Region(0, 0, height, width);
        Smooth(image, field, weights, smooth, field);
        return smooth;
    }

    /// <summary>
    /// Smooths <paramref name="pixels"/>, which hold <paramref name="source"/>, and keeps only the part <paramref name="kept"/>.
    /// To match the whole image's result, the source is that part grown by the filter's radius and cut to the image.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Smooth(
        ReadOnlySpan<float> pixels, Region source, ReadOnlySpan<float> weights, Span<float> target, Region kept)
    {
        int taps = weights.Length;
        int before = taps / 2;
        int after = taps - 1 - before;
        int width = source.Width;

        // The left margin is a whole number of cache lines, so that the row itself is aligned.
        const int Line = 16;
        const int MostTapsOnStack = 128;
        int margin = (before + Line - 1) / Line * Line;
        using var scratch = new Scratch(margin + width + after);
        Span<float> row = scratch.Span;
        Span<int> down = taps <= MostTapsOnStack ? stackalloc int[taps] : new int[taps];
        Span<int> across = taps <= MostTapsOnStack ? stackalloc int[taps] : new int[taps];
        for (int k = 0; k < taps; k++)
        {
            across[k] = margin + kept.Left - source.Left - before + k;
        }

        // Checked once here, so that the rows need no checks.
        ArgumentOutOfRangeException.ThrowIfZero(taps, nameof(weights));
        ref float first = ref MemoryMarshal.GetReference(pixels[..source.Area]);
        _ = row.Slice(across[0], kept.Width + taps - 1);

        // An edge is mirrored only if the kept part reaches past it.
        int mirroredBefore = across[0] < margin ? before : 0;
        int mirroredAfter = across[^1] + kept.Width > margin + width ? after : 0;
        for (int y = 0; y < kept.Height; y++)
        {
            int top = kept.Top - source.Top + y - before;
            for (int k = 0; k < down.Length; k++)
            {
                down[k] = Mirror(top + k, source.Height) * width;
            }

            WeightedSum.Unchecked(ref first, down, weights, ref row[margin], width);
            for (int k = 1; k <= mirroredBefore; k++)
            {
                row[margin - k] = row[margin + Mirror(-k, width)];
            }

            for (int k = 0; k < mirroredAfter; k++)
            {
                row[margin + width + k] = row[margin + Mirror(width + k, width)];
            }

            ref float result = ref MemoryMarshal.GetReference(target.Slice(y * kept.Width, kept.Width));
            WeightedSum.Unchecked(ref row[0], across, weights, ref result, kept.Width);
        }
    }
}
