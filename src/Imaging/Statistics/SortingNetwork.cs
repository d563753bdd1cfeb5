using System.Numerics;
using System.Runtime.CompilerServices;

namespace AstroBeats.Imaging;

/// <summary>A bitonic sort of every lane at once, with no branch on the data.</summary>
internal static class SortingNetwork
{
    /// <summary>The length to which values are padded with infinity: a power of two, of two blocks at least.</summary>
    public static int PaddedLength(int count) => Math.Max(2 * BlockSort.Size, (int)BitOperations.RoundUpToPowerOf2((uint)count));

    /// <summary>Sorts each run of <paramref name="run"/> values, a power of two, on its own.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void SortRuns<T>(Span<T> values, int run)
        where T : struct, ILanes<T>
    {
        for (int start = 0; start < values.Length; start += BlockSort.Size)
        {
            BlockSort.Sort(values[start..]);
        }

        for (int length = 2 * BlockSort.Size; length <= run; length *= 2)
        {
            for (int start = 0; start < values.Length; start += length)
            {
                Merge(values.Slice(start, length));
            }
        }
    }

    /// <summary>The median of the lowest <paramref name="count"/> values of two sorted halves.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static T MedianOfHalves<T>(Span<T> values, int count)
        where T : struct, ILanes<T>
    {
        // The lowest values are the first few of one half and the rest of the other. Pairing the first half's with the second's
        // in reverse leaves those in the pairs' minima, and the next value up among their maxima.
        int below = count / 2;
        Span<T> first = values[..(values.Length / 2)];
        Span<T> second = values[(values.Length / 2)..];
        T upper = below < first.Length ? T.Min(first[below], second[below]) : T.Fill(float.PositiveInfinity);
        T lower = T.Fill(float.NegativeInfinity);
        for (int i = 0; i < below; i++)
        {
            T a = first[i];
            T b = second[below - 1 - i];
            lower = T.Max(lower, T.Min(a, b));
            upper = T.Min(upper, T.Max(a, b));
        }

        return count % 2 == 1 ? upper : (lower + upper) * T.Fill(0.5f);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Merge<T>(Span<T> values)
        where T : struct, ILanes<T>
    {
        for (int i = 0; i < values.Length / 2; i++)
        {
            BlockSort.Order(ref values[i], ref values[values.Length - 1 - i]);
        }

        for (int gap = values.Length / 4; gap >= BlockSort.Size; gap /= 2)
        {
            for (int i = 0; i < values.Length; i = (i + gap + 1) & ~gap)
            {
                BlockSort.Order(ref values[i], ref values[i + gap]);
            }
        }

        for (int start = 0; start < values.Length; start += BlockSort.Size)
        {
            BlockSort.Finish(values[start..]);
        }
    }
}
