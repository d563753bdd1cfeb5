using System.Runtime.CompilerServices;

namespace AstroBeats.Plugins;

/// <summary>Linear interpolation between two planes.</summary>
internal static class Interpolation
{
    /// <summary>target = values less the plane that is <paramref name="part"/> of the way from low to high.</summary>
    public static void Subtract(
        ReadOnlySpan<float> values, ReadOnlySpan<float> low, ReadOnlySpan<float> high, float part, Span<float> target) =>
        Simd.Run(target.Length, new Centre { Values = values, Low = low, High = high, Part = part, Target = target });

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Between<T>(ReadOnlySpan<float> low, ReadOnlySpan<float> high, float part, int index)
        where T : struct, ILanes<T>
    {
        T share = T.Fill(part);
        T start = T.Load(low, index);
        return start + ((T.Load(high, index) - start) * share);
    }

    private ref struct Centre : IKernel
    {
        public ReadOnlySpan<float> Values;
        public ReadOnlySpan<float> Low;
        public ReadOnlySpan<float> High;
        public float Part;
        public Span<float> Target;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<T>(int index)
            where T : struct, ILanes<T>
        {
            T level = Between<T>(Low, High, Part, index);
            (T.Load(Values, index) - level).Store(Target, index);
        }
    }
}
