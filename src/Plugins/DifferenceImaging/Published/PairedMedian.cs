using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace AstroBeats.Plugins;

/// <summary>Each pixel's median over the paper's windows, 30 frames long and 10 apart, two windows at a time.</summary>
/// <remarks>
/// <see cref="StackMedian"/> gives the same values for any windows, and takes several times as long. Here each ten frames
/// are sorted once and kept for the next call, and the twenty that two windows share are merged once.
/// </remarks>
/// <param name="pixels">The size of a frame.</param>
/// <param name="magnitudes">Whether the values' signs are dropped.</param>
internal sealed class PairedMedian(int pixels, bool magnitudes) : IDisposable
{
    public const int Step = TenSort.Size;
    public const int Window = 3 * Step;

    private const int Half = Step / 2;
    private const int Kept = 2 * Step;
    private const int BytesToPrefetch = 2560;

    // For each vector of pixels, the last two sorted tens.
    private readonly Scratch kept = new(Kept * pixels);
    private readonly Scratch work = new(Window * TenSort.MostLanes);
    private int keptStart = -1;

    /// <param name="stack">The frames, in a whole number of tens.</param>
    /// <param name="start">The earlier window's first frame, which starts a ten.</param>
    /// <param name="earlier">Receives the earlier window's medians.</param>
    /// <param name="later">Receives the later window's.</param>
    public void Compute(Scratch stack, int start, Span<float> earlier, Span<float> later)
    {
        if (start != keptStart)
        {
            Simd.Run(pixels, new Keep { Sort = new TenSort(stack, start, pixels, magnitudes), Tens = kept.Span });
        }

        keptStart = start + Kept;
        Simd.Run(pixels, new Advance
        {
            Sort = new TenSort(stack, keptStart, pixels, magnitudes),
            Tens = kept.Span,
            Work = work.Span,
            Earlier = earlier,
            Later = later,
        });
    }

    public void Dispose()
    {
        kept.Dispose();
        work.Dispose();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<T> KeptAt<T>(Span<float> tens, int index)
        where T : struct, ILanes<T> => MemoryMarshal.Cast<float, T>(tens.Slice(Kept * index, Kept * T.Count));

    /// <summary>Both medians of four sorted tens. The two new tens then take the place of the old.</summary>
    /// <param name="old">The first and the second ten.</param>
    /// <param name="fresh">The third and the fourth, and room for ten more values.</param>
    /// <param name="earlier">Receives the median of the first three.</param>
    /// <param name="later">Receives that of the last three.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Select<T>(Span<T> old, Span<T> fresh, Span<float> earlier, Span<float> later)
        where T : struct, ILanes<T>
    {
        Span<T> first = old[..Step];
        Span<T> second = old.Slice(Step, Step);
        Span<T> third = fresh[..Step];
        Span<T> fourth = fresh.Slice(Step, Step);
        Span<T> middle = fresh.Slice(Kept, Step);

        // Two steps of a bitonic merge part the shared twenty into quarters. Of the outer two, only the inner ends matter.
        T floor = T.Fill(float.NegativeInfinity);
        T ceiling = T.Fill(float.PositiveInfinity);
        for (int i = 0; i < Half; i++)
        {
            T lowest = second[i], low = second[i + Half];
            T high = third[Step - 1 - i], highest = third[Half - 1 - i];
            TenSort.Order(ref lowest, ref high, ref low, ref highest, ref lowest, ref low);
            floor = T.Max(floor, lowest);
            middle[i + Half] = low;
            middle[i] = T.Min(high, highest);
            ceiling = T.Min(ceiling, T.Max(high, highest));
        }

        TenSort.SortFiveFalling(middle[..Half]);
        TenSort.SortFiveFalling(middle[Half..]);

        // Pairing a rising ten with a falling one leaves their lower half in the pairs' minima, and the upper in their maxima.
        T earlierLow = floor, earlierHigh = ceiling;
        T laterLow = floor, laterHigh = ceiling;
        for (int i = 0; i < Step; i++)
        {
            T shared = middle[i], early = first[i], late = fourth[i];
            earlierLow = T.Max(earlierLow, T.Min(early, shared));
            earlierHigh = T.Min(earlierHigh, T.Max(early, shared));
            laterLow = T.Max(laterLow, T.Min(late, shared));
            laterHigh = T.Min(laterHigh, T.Max(late, shared));
            first[i] = third[i];
            second[i] = late;
            Simd.Prefetch(in first[i], BytesToPrefetch);
            Simd.Prefetch(in second[i], BytesToPrefetch);
        }

        ((earlierLow + earlierHigh) * T.Fill(0.5f)).Store(earlier, 0);
        ((laterLow + laterHigh) * T.Fill(0.5f)).Store(later, 0);
    }

    private ref struct Keep : IKernel
    {
        public TenSort Sort;
        public Span<float> Tens;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<T>(int index)
            where T : struct, ILanes<T> => Sort.TwoTens(index, KeptAt<T>(Tens, index));
    }

    private ref struct Advance : IKernel
    {
        public TenSort Sort;
        public Span<float> Tens;
        public Span<float> Work;
        public Span<float> Earlier;
        public Span<float> Later;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<T>(int index)
            where T : struct, ILanes<T>
        {
            Span<T> fresh = MemoryMarshal.Cast<float, T>(Work);
            Sort.TwoTens(index, fresh);
            Select(KeptAt<T>(Tens, index), fresh, Earlier[index..], Later[index..]);
        }
    }
}
