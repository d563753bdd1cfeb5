using System.Numerics;
using System.Runtime.CompilerServices;

namespace AstroBeats.Imaging;

/// <summary>The runtime's own vector width: AVX2, SSE or Arm.</summary>
internal readonly struct NativeLanes(Vector<float> value) : IWeighted<NativeLanes>
{
    private readonly Vector<float> value = value;

    public static int Count => Vector<float>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes operator +(NativeLanes left, NativeLanes right) => new(left.value + right.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes operator -(NativeLanes left, NativeLanes right) => new(left.value - right.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes operator *(NativeLanes left, NativeLanes right) => new(left.value * right.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes operator /(NativeLanes left, NativeLanes right) => new(left.value / right.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes Fill(float value) => new(Vector.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes Load(ReadOnlySpan<float> values, int index) =>
        new(Vector.LoadUnsafe(ref Simd.At(values, index, Count)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes Weighted(ref float row, nuint vectors, NativeLanes weight) =>
        new(weight.value * Vector.LoadUnsafe(ref row, vectors * (nuint)Vector<float>.Count));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes Min(NativeLanes left, NativeLanes right) => new(Vector.MinNative(left.value, right.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes Max(NativeLanes left, NativeLanes right) => new(Vector.MaxNative(left.value, right.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes Abs(NativeLanes value) => new(Vector.Abs(value.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes Sqrt(NativeLanes value) => new(Vector.SquareRoot(value.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NativeLanes IfGreater(NativeLanes left, NativeLanes right, NativeLanes then, NativeLanes otherwise) =>
        new(Vector.ConditionalSelect(Vector.GreaterThan<float>(left.value, right.value), then.value, otherwise.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(Span<float> values, int index) => value.StoreUnsafe(ref Simd.At(values, index, Count));
}
