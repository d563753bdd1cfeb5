using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace AstroBeats.Imaging;

/// <summary>Sums and searches over rows of floats.</summary>
public static class Reductions
{
    // Float lanes are emptied into a double this often, which keeps a frame's sum accurate.
    private const int VectorsPerRun = 64;

    /// <summary>The sum of the values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Sum(ReadOnlySpan<float> values)
    {
        var vectors = MemoryMarshal.Cast<float, Vector<float>>(values);
        double total = 0;
        int paired = vectors.Length & ~1;
        for (int start = 0; start < paired; start += VectorsPerRun)
        {
            Vector<float> even = default;
            Vector<float> odd = default;
            for (int i = start; i < Math.Min(start + VectorsPerRun, paired); i += 2)
            {
                even += vectors[i];
                odd += vectors[i + 1];
            }

            total += Vector.Sum(even + odd);
        }

        foreach (float value in values[(paired * Vector<float>.Count)..])
        {
            total += value;
        }

        return total;
    }

    /// <summary>The sum of a × b, over the length of <paramref name="a"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<float> a, ReadOnlySpan<float> b)
    {
        var left = MemoryMarshal.Cast<float, Vector<float>>(a);
        var right = MemoryMarshal.Cast<float, Vector<float>>(b);
        double total = 0;
        int paired = left.Length & ~1;
        for (int start = 0; start < paired; start += VectorsPerRun)
        {
            Vector<float> even = default;
            Vector<float> odd = default;
            for (int i = start; i < Math.Min(start + VectorsPerRun, paired); i += 2)
            {
                even += left[i] * right[i];
                odd += left[i + 1] * right[i + 1];
            }

            total += Vector.Sum(even + odd);
        }

        for (int i = paired * Vector<float>.Count; i < a.Length; i++)
        {
            total += a[i] * b[i];
        }

        return total;
    }

    /// <summary>The first index from <paramref name="start"/> whose magnitude reaches <paramref name="limit"/>, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int NextBeyond(ReadOnlySpan<float> values, int start, float limit)
    {
        var vectors = MemoryMarshal.Cast<float, Vector<float>>(values[start..]);
        var limits = new Vector<float>(limit);
        int skipped = 0;

        // Most of a row is quiet, and passes four vectors at a time.
        while (vectors[skipped..] is [var a, var b, var c, var d, ..]
            && (Reaches(a, limits) | Reaches(b, limits) | Reaches(c, limits) | Reaches(d, limits)) == Vector<int>.Zero)
        {
            skipped += 4;
        }

        while (skipped < vectors.Length && Reaches(vectors[skipped], limits) == Vector<int>.Zero)
        {
            skipped++;
        }

        for (int i = start + (skipped * Vector<float>.Count); i < values.Length; i++)
        {
            if (MathF.Abs(values[i]) >= limit)
            {
                return i;
            }
        }

        return -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> Reaches(Vector<float> values, Vector<float> limits) =>
        Vector.GreaterThanOrEqual(Vector.Abs(values), limits);
}
