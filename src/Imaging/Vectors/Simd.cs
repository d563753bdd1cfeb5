using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace AstroBeats.Imaging;

/// <summary>Runs kernels with the widest vectors that the processor has.</summary>
public static class Simd
{
    /// <summary>
    /// Applies a kernel to indices 0 to <paramref name="length"/>: a vector body, then a scalar tail.
    /// Both round alike, so a value does not depend on where in a row it falls.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void Run<TKernel>(int length, TKernel kernel)
        where TKernel : struct, IKernel, allows ref struct
    {
        // The JIT keeps a local's fields in registers, which it does not do for a large argument.
        TKernel body = kernel;
        int index = 0;
        if (Vector512.IsHardwareAccelerated)
        {
            for (; index <= length - WideLanes.Count; index += WideLanes.Count)
            {
                body.Apply<WideLanes>(index);
            }
        }
        else if (Vector.IsHardwareAccelerated)
        {
            for (; index <= length - NativeLanes.Count; index += NativeLanes.Count)
            {
                body.Apply<NativeLanes>(index);
            }
        }

        if (index < length)
        {
            RunTail(index, length, kernel);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static ref float At(ReadOnlySpan<float> values, int index, int count)
    {
        if ((ulong)(uint)index + (uint)count > (uint)values.Length)
        {
            ThrowOutOfRange();
        }

        return ref Unsafe.Add(ref MemoryMarshal.GetReference(values), (uint)index);
    }

    // Apart from the body, so that rows of whole vectors never wait for it to be compiled.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void RunTail<TKernel>(int index, int length, TKernel kernel)
        where TKernel : struct, IKernel, allows ref struct
    {
        for (; index < length; index++)
        {
            kernel.Apply<OneLane>(index);
        }
    }

    [DoesNotReturn]
    private static void ThrowOutOfRange() => throw new ArgumentException("A kernel reached past the end of a row.");
}
