using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace AstroBeats.Imaging;

/// <summary>Each pixel's median over a stack of planes, by a sorting network that handles a vector of pixels at once.</summary>
/// <remarks>
/// <see cref="Robust.Median"/> gives the same values one pixel at a time. This second median exists for speed: a signal
/// map takes it for every pixel, every few frames.
/// </remarks>
public static class StackMedian
{
    private const int MostLanes = 16;
    private const int BytesToPrefetch = 512;

    /// <summary>Each pixel's median, and if asked its robust deviation.</summary>
    /// <param name="stack">The planes.</param>
    /// <param name="planes">Which of them to use, at least one. The indices wrap round.</param>
    /// <param name="median">Receives each pixel's median, and sets the number of pixels.</param>
    /// <param name="sigma">Receives 1.4826 times each pixel's median absolute deviation, unless it is empty.</param>
    public static void Compute(Scratch stack, IEnumerable<int> planes, Span<float> median, Span<float> sigma = default) =>
        Run(stack, planes, median, sigma, magnitudes: false);

    /// <summary>Each pixel's median magnitude: its median absolute deviation, if the planes are already centred.</summary>
    public static void OfMagnitudes(Scratch stack, IEnumerable<int> planes, Span<float> median) =>
        Run(stack, planes, median, default, magnitudes: true);

    private static void Run(Scratch stack, IEnumerable<int> planes, Span<float> median, Span<float> sigma, bool magnitudes)
    {
        int[] offsets = [.. planes.Select(stack.OffsetOf)];
        int count = offsets.Length;
        ArgumentOutOfRangeException.ThrowIfZero(count, nameof(planes));
        int furthest = offsets.Max();
        using var sorted = new Scratch(SortingNetwork.PaddedLength(count) * MostLanes);
        Simd.Run(median.Length, new Kernel
        {
            Stack = stack.All,
            Offsets = Array.ConvertAll(offsets, offset => offset - furthest),
            Furthest = furthest,
            Sorted = sorted.Span,
            Median = median,
            Sigma = sigma,
            Magnitudes = magnitudes,
        });
    }

    private ref struct Kernel : IKernel
    {
        public ReadOnlySpan<float> Stack;
        public ReadOnlySpan<int> Offsets;
        public Span<float> Sorted;
        public Span<float> Median;
        public Span<float> Sigma;
        public bool Magnitudes;
        public int Furthest;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<T>(int index)
            where T : struct, ILanes<T>
        {
            int count = Offsets.Length;
            Span<T> values = MemoryMarshal.Cast<float, T>(Sorted)[..(Sorted.Length / MostLanes)];
            Gather(ref Simd.At(Stack[Furthest..], index, T.Count), Offsets, Magnitudes, values);
            for (int i = count; i < values.Length; i++)
            {
                values[i] = T.Fill(float.PositiveInfinity);
            }

            // The median alone can be read from two sorted halves, which saves the dearest merge.
            bool halves = Sigma.IsEmpty;
            SortingNetwork.SortRuns(values, halves ? values.Length / 2 : values.Length);
            T half = T.Fill(0.5f);
            int lower = (count - 1) / 2;
            int upper = count / 2;
            T median = halves ? SortingNetwork.MedianOfHalves(values, count) : (values[lower] + values[upper]) * half;
            median.Store(Median, index);
            if (!Sigma.IsEmpty)
            {
                T deviation = (Reach(values[..count], median, lower) + Reach(values[..count], median, upper)) * half;
                (deviation * T.Fill(Robust.MadToSigma)).Store(Sigma, index);
            }
        }

        // Offsets count back from the furthest plane. If that one is inside the stack, all are, and need no bounds check.
        [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
        private static void Gather<T>(ref float furthest, ReadOnlySpan<int> offsets, bool magnitudes, Span<T> values)
            where T : struct, ILanes<T>
        {
            values = values[..offsets.Length];
            for (int i = 0; i < offsets.Length; i++)
            {
                ref float source = ref Unsafe.Add(ref furthest, offsets[i]);
                Simd.Prefetch(in source, BytesToPrefetch);
                T value = Unsafe.As<float, T>(ref source);
                values[i] = magnitudes ? T.Abs(value) : value;
            }
        }

        // The values nearest the median are neighbours once sorted, so the deviation of a given rank is the
        // reach of the tightest run of that many. This saves a second sort.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static T Reach<T>(Span<T> sorted, T median, int rank)
            where T : struct, ILanes<T>
        {
            T least = T.Fill(float.PositiveInfinity);
            for (int i = 0; i + rank < sorted.Length; i++)
            {
                least = T.Min(least, T.Max(median - sorted[i], sorted[i + rank] - median));
            }

            return least;
        }
    }
}
