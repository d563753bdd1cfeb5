using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace AstroBeats.Imaging;

/// <summary>The inner loop of every linear filter, in space or in time.</summary>
public static class WeightedSum
{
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

        ref float start = ref MemoryMarshal.GetReference(values);
        if (Vector512.IsHardwareAccelerated && target.Length >= WideLanes.Count)
        {
            Run<WideLanes>(ref start, offsets, weights, target);
        }
        else if (Vector.IsHardwareAccelerated && target.Length >= NativeLanes.Count)
        {
            Run<NativeLanes>(ref start, offsets, weights, target);
        }
        else
        {
            Run<OneLane>(ref start, offsets, weights, target);
        }
    }

    // Four sums at a time hide the latency of addition. Near the end of the row they overlap instead of falling back to scalars.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Run<T>(ref float values, ReadOnlySpan<int> offsets, ReadOnlySpan<float> weights, Span<float> target)
        where T : struct, ILanes<T>
    {
        nint last = target.Length - T.Count;
        ref float output = ref MemoryMarshal.GetReference(target);
        ref float weight = ref MemoryMarshal.GetReference(weights);
        for (nint i0 = 0; i0 < target.Length; i0 += 4 * T.Count)
        {
            nint a = Math.Min(i0, last);
            nint b = Math.Min(i0 + T.Count, last);
            nint c = Math.Min(i0 + (2 * T.Count), last);
            nint d = Math.Min(i0 + (3 * T.Count), last);
            T sumA = default;
            T sumB = default;
            T sumC = default;
            T sumD = default;
            for (int k = 0; k < offsets.Length; k++)
            {
                ref float row = ref Unsafe.Add(ref values, (uint)offsets[k]);
                T factor = T.Fill(Unsafe.Add(ref weight, k));
                sumA += At<T>(ref row, a) * factor;
                sumB += At<T>(ref row, b) * factor;
                sumC += At<T>(ref row, c) * factor;
                sumD += At<T>(ref row, d) * factor;
            }

            At<T>(ref output, a) = sumA;
            At<T>(ref output, b) = sumB;
            At<T>(ref output, c) = sumC;
            At<T>(ref output, d) = sumD;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref T At<T>(ref float row, nint index) => ref Unsafe.As<float, T>(ref Unsafe.Add(ref row, index));
}
