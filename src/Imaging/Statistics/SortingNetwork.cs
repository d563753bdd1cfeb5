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

    /// <summary>The value of a rank, from 0, among two sorted halves. It must be a rank within the length of one half.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Select<T>(Span<T> values, int rank)
        where T : struct, ILanes<T>
    {
        // The lowest rank + 1 values are the first few of one half and the rest of the other: the split with the least maximum.
        Span<T> first = values[..(values.Length / 2)], second = values[(values.Length / 2)..];
        T least = T.Min(first[rank], second[rank]);
        for (int i = 0; i < rank; i++)
        {
            least = T.Min(least, T.Max(first[i], second[rank - 1 - i]));
        }

        return least;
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
