using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace AstroBeats.Imaging;

/// <summary>Averages squares of pixels into cells.</summary>
public static class Binning
{
    /// <summary>The cells of a whole image. Rows and columns that do not fill one are left out.</summary>
    public static float[] Mean(ReadOnlySpan<float> pixels, int height, int width, int factor)
    {
        float[] cells = new float[height / factor * (width / factor)];
        Mean(pixels, height, width, factor, cells);
        return cells;
    }

    /// <summary>
    /// Writes the (height / factor) × (width / factor) cells. Rows and columns that do not fill one are left out.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Mean(ReadOnlySpan<float> pixels, int height, int width, int factor, Span<float> cells)
    {
        if (factor == 1)
        {
            pixels[..(height * width)].CopyTo(cells);
            return;
        }

        int across = width / factor;
        Span<int> offsets = stackalloc int[factor];
        Span<float> weights = stackalloc float[factor];
        weights.Fill(1f / (factor * factor));
        for (int k = 0; k < factor; k++)
        {
            offsets[k] = k * width;
        }

        using var scratch = new Scratch(across * factor);
        Span<float> sums = scratch.Span;
        for (int y = 0; y < height / factor; y++)
        {
            WeightedSum.Compute(pixels[(y * factor * width)..], offsets, weights, sums);
            Span<float> row = cells.Slice(y * across, across);
            for (int x = factor == 2 ? AddPairs(sums, row) : 0; x < row.Length; x++)
            {
                float sum = 0;
                foreach (float value in sums.Slice(x * factor, factor))
                {
                    sum += value;
                }

                row[x] = sum;
            }
        }
    }

    // Narrowing 64-bit lanes separates the even floats from the odd ones on every processor. Returns how many sums it made.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int AddPairs(ReadOnlySpan<float> values, Span<float> sums)
    {
        var pairs = MemoryMarshal.Cast<float, Vector<ulong>>(values);
        var target = MemoryMarshal.Cast<float, Vector<float>>(sums);
        for (int i = 0; i < target.Length; i++)
        {
            Vector<ulong> low = pairs[2 * i];
            Vector<ulong> high = pairs[(2 * i) + 1];
            target[i] =
                Vector.AsVectorSingle(Vector.Narrow(low, high)) + Vector.AsVectorSingle(Vector.Narrow(low >>> 32, high >>> 32));
        }

        return target.Length * Vector<float>.Count;
    }
}
