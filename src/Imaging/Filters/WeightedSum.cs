using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace AstroBeats.Imaging;

/// <summary>The inner loop of every linear filter, in space or in time.</summary>
public static class WeightedSum
{
    private const int VectorsPerBlock = 8;

    /// <summary>target[i] = Σ weights[k] × values[offsets[k] + i]. The target must not overlap the values that it sums.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Compute(
        ReadOnlySpan<float> values, ReadOnlySpan<int> offsets, ReadOnlySpan<float> weights, Span<float> target)
    {
        // Checked once here, so that the loops below need no checks.
        weights = weights[..offsets.Length];
        foreach (int offset in offsets)
        {
            _ = values.Slice(offset, target.Length);
        }

        if (offsets.IsEmpty)
        {
            target.Clear();
            return;
        }

        ref float first = ref MemoryMarshal.GetReference(values);
        Unchecked(ref first, offsets, weights, ref MemoryMarshal.GetReference(target), target.Length);
    }

    /// <summary>For a caller that has checked the lengths, and has at least one weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static void Unchecked(
        ref float values, ReadOnlySpan<int> offsets, ReadOnlySpan<float> weights, ref float target, int length)
    {
        ref float weight = ref MemoryMarshal.GetReference(weights);
        if (Vector512.IsHardwareAccelerated && length >= WideLanes.Count)
        {
            Run<WideLanes>(ref values, offsets, ref weight, ref target, length);
        }
        else if (Vector.IsHardwareAccelerated && length >= NativeLanes.Count)
        {
            Run<NativeLanes>(ref values, offsets, ref weight, ref target, length);
        }
        else
        {
            Run<OneLane>(ref values, offsets, ref weight, ref target, length);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Run<T>(ref float values, ReadOnlySpan<int> offsets, ref float weights, ref float target, nint length)
        where T : struct, IWeighted<T>
    {
        nint start = 0;
        for (; start + (VectorsPerBlock * T.Count) <= length; start += VectorsPerBlock * T.Count)
        {
            SumBlock(ref Unsafe.Add(ref values, start), offsets, ref weights, ref At<T>(ref target, start));
        }

        // Near the end of the row the vectors overlap, instead of falling back to scalars.
        for (nint last = length - T.Count; start < length; start += 2 * T.Count)
        {
            nint first = Math.Min(start, last);
            nint second = Math.Min(start + T.Count, last);
            T a = At<T>(ref values, first + offsets[0]) * T.Fill(weights);
            T b = At<T>(ref values, second + offsets[0]) * T.Fill(weights);
            for (int k = 1; k < offsets.Length; k++)
            {
                T factor = T.Fill(Unsafe.Add(ref weights, k));
                a += At<T>(ref values, first + offsets[k]) * factor;
                b += At<T>(ref values, second + offsets[k]) * factor;
            }

            At<T>(ref target, first) = a;
            At<T>(ref target, second) = b;
        }
    }

    // Eight sums stay in registers. That hides the latency of addition, and shares the cost of fetching each weight.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SumBlock<T>(ref float values, ReadOnlySpan<int> offsets, ref float weights, ref T target)
        where T : struct, IWeighted<T>
    {
        ref float row = ref Unsafe.Add(ref values, offsets[0]);
        T factor = T.Fill(weights);
        T a = T.Weighted(ref row, 0, factor), b = T.Weighted(ref row, 1, factor);
        T c = T.Weighted(ref row, 2, factor), d = T.Weighted(ref row, 3, factor);
        T e = T.Weighted(ref row, 4, factor), f = T.Weighted(ref row, 5, factor);
        T g = T.Weighted(ref row, 6, factor), h = T.Weighted(ref row, 7, factor);
        for (int k = 1; k < offsets.Length; k++)
        {
            row = ref Unsafe.Add(ref values, offsets[k]);
            factor = T.Fill(Unsafe.Add(ref weights, k));
            a += T.Weighted(ref row, 0, factor);
            b += T.Weighted(ref row, 1, factor);
            c += T.Weighted(ref row, 2, factor);
            d += T.Weighted(ref row, 3, factor);
            e += T.Weighted(ref row, 4, factor);
            f += T.Weighted(ref row, 5, factor);
            g += T.Weighted(ref row, 6, factor);
            h += T.Weighted(ref row, 7, factor);
        }

        Span<T> sums = MemoryMarshal.CreateSpan(ref target, VectorsPerBlock);
        (sums[0], sums[1], sums[2], sums[3]) = (a, b, c, d);
        (sums[4], sums[5], sums[6], sums[7]) = (e, f, g, h);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref T At<T>(ref float row, nint index) => ref Unsafe.As<float, T>(ref Unsafe.Add(ref row, index));
}
