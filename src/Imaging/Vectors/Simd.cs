using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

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

    /// <summary>Asks the processor to fetch the memory that lies some bytes past a value. Any distance is safe.</summary>
    /// <remarks>The processor reads ahead by itself in a few planes at a time. This pays in a kernel that reads many.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void Prefetch<T>(ref readonly T value, nint bytesAhead)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0((byte*)Unsafe.AsPointer(in value) + bytesAhead);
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
