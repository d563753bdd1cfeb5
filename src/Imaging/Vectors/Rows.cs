using System.Runtime.CompilerServices;

namespace AstroBeats.Imaging;

/// <summary>Element-wise arithmetic. The target sets the length, and may be one of the inputs.</summary>
public static class Rows
{
    /// <summary>target = a × aWeight + b × bWeight.</summary>
    public static void Mix(ReadOnlySpan<float> a, float aWeight, ReadOnlySpan<float> b, float bWeight, Span<float> target) =>
        Simd.Run(target.Length, new MixKernel { A = a, AWeight = aWeight, B = b, BWeight = bWeight, Target = target });

    /// <summary>target += values × weight.</summary>
    public static void Add(ReadOnlySpan<float> values, float weight, Span<float> target) =>
        Mix(target, 1, values, weight, target);

    /// <summary>target = values × gain + offset.</summary>
    public static void Scale(ReadOnlySpan<float> values, float gain, float offset, Span<float> target) =>
        Simd.Run(target.Length, new ScaleKernel { Values = values, Gain = gain, Offset = offset, Target = target });

    /// <summary>target = a × b.</summary>
    public static void Multiply(ReadOnlySpan<float> a, ReadOnlySpan<float> b, Span<float> target) =>
        Simd.Run(target.Length, new MultiplyKernel { A = a, B = b, Target = target });

    /// <summary>Limits each value to a range.</summary>
    public static void Clamp(Span<float> values, float least, float most) =>
        Simd.Run(values.Length, new ClampKernel { Values = values, Least = least, Most = most });

    private ref struct ClampKernel : IKernel
    {
        public Span<float> Values;
        public float Least;
        public float Most;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<T>(int index)
            where T : struct, ILanes<T>
        {
            T least = T.Fill(Least);
            T most = T.Fill(Most);
            T.Max(T.Min(T.Load(Values, index), most), least).Store(Values, index);
        }
    }

    private ref struct MixKernel : IKernel
    {
        public ReadOnlySpan<float> A;
        public ReadOnlySpan<float> B;
        public float AWeight;
        public float BWeight;
        public Span<float> Target;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<T>(int index)
            where T : struct, ILanes<T>
        {
            T aWeight = T.Fill(AWeight);
            T bWeight = T.Fill(BWeight);
            ((T.Load(A, index) * aWeight) + (T.Load(B, index) * bWeight)).Store(Target, index);
        }
    }

    private ref struct ScaleKernel : IKernel
    {
        public ReadOnlySpan<float> Values;
        public float Gain;
        public float Offset;
        public Span<float> Target;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<T>(int index)
            where T : struct, ILanes<T>
        {
            T gain = T.Fill(Gain);
            T offset = T.Fill(Offset);
            ((T.Load(Values, index) * gain) + offset).Store(Target, index);
        }
    }

    private ref struct MultiplyKernel : IKernel
    {
        public ReadOnlySpan<float> A;
        public ReadOnlySpan<float> B;
        public Span<float> Target;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<T>(int index)
            where T : struct, ILanes<T> => (T.Load(A, index) * T.Load(B, index)).Store(Target, index);
    }
}
