using System.Runtime.CompilerServices;

namespace AstroBeats.Imaging;

/// <summary>A single float, for the end of a row and for processors without vectors.</summary>
internal readonly struct OneLane(float value) : IWeighted<OneLane>
{
    private readonly float value = value;

    public static int Count => 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static OneLane operator +(OneLane left, OneLane right) => new(left.value + right.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static OneLane operator -(OneLane left, OneLane right) => new(left.value - right.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static OneLane operator *(OneLane left, OneLane right) => new(left.value * right.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static OneLane operator /(OneLane left, OneLane right) => new(left.value / right.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static OneLane Fill(float value) => new(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static OneLane Load(ReadOnlySpan<float> values, int index) => new(values[index]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static OneLane Weighted(ref float row, nuint vectors, OneLane weight) =>
        new(weight.value * Unsafe.Add(ref row, vectors));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static OneLane Min(OneLane left, OneLane right) => new(float.MinNative(left.value, right.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static OneLane Max(OneLane left, OneLane right) => new(float.MaxNative(left.value, right.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static OneLane Abs(OneLane value) => new(MathF.Abs(value.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static OneLane Sqrt(OneLane value) => new(float.Sqrt(value.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static OneLane IfGreater(OneLane left, OneLane right, OneLane then, OneLane otherwise) =>
        left.value > right.value ? then : otherwise;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(Span<float> values, int index) => values[index] = value;
}
