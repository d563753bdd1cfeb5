using System.Runtime.CompilerServices;

namespace AstroBeats.Plugins;

/// <summary>Sorts each pixel's values in two runs of ten frames. Ten vectors fit in the processor's registers.</summary>
internal readonly ref struct TenSort
{
    public const int Size = 10;

    /// <summary>The widest vector, which is one cache line.</summary>
    public const int MostLanes = 16;

    private const int Half = Size / 2;
    private const int BytesToPrefetch = 256;

    private readonly Span<float> first;
    private readonly Span<float> second;
    private readonly nint stride;
    private readonly bool magnitudes;

    /// <param name="stack">The frames, in a whole number of tens.</param>
    /// <param name="start">The first of the twenty frames, which starts a ten.</param>
    /// <param name="pixels">How many pixels will be sorted.</param>
    /// <param name="magnitudes">Whether the values' signs are dropped.</param>
    public TenSort(Scratch stack, int start, int pixels, bool magnitudes)
    {
        // Each span holds all ten planes, so that they are read without a check.
        int length = ((Size - 1) * stack.Stride) + pixels;
        first = stack.All.Slice(stack.OffsetOf(start), length);
        second = stack.All.Slice(stack.OffsetOf(start + Size), length);
        stride = stack.Stride;
        this.magnitudes = magnitudes;
    }

    /// <summary>Writes the two sorted tens of the lanes that start at a pixel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void TwoTens<T>(int index, Span<T> sorted)
        where T : struct, ILanes<T>
    {
        sorted = sorted[..(2 * Size)];

        // A cache line is asked for once. Where it holds several vectors the tens take turns, which evens out the load.
        Sort(ref first[index], stride, magnitudes, prefetches: (uint)index % MostLanes < T.Count, ref sorted[0]);
        Sort(ref second[index], stride, magnitudes, prefetches: (uint)(index + T.Count) % MostLanes < T.Count, ref sorted[Size]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void SortFiveFalling<T>(Span<T> values)
        where T : struct, ILanes<T>
    {
        T a = values[0], b = values[1], c = values[2], d = values[3], e = values[4];
        Order(ref a, ref d, ref b, ref e, ref a, ref c);
        Order(ref b, ref d, ref a, ref b, ref c, ref e);
        Order(ref b, ref c, ref d, ref e, ref c, ref d);
        Store(ref values[0], e, d, c, b, a);
    }

    /// <summary>Puts the lesser value first in each of three pairs, one pair after the other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Order<T>(ref T a, ref T b, ref T c, ref T d, ref T e, ref T f)
        where T : struct, ILanes<T>
    {
        Order(ref a, ref b);
        Order(ref c, ref d);
        Order(ref e, ref f);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Order<T>(ref T low, ref T high)
        where T : struct, ILanes<T> => (low, high) = (T.Min(low, high), T.Max(low, high));

    // The shortest network for ten values has 29 comparisons.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Sort<T>(ref float first, nint stride, bool magnitudes, bool prefetches, ref T target)
        where T : struct, ILanes<T>
    {
        ref float sixth = ref Unsafe.Add(ref first, Half * stride);
        if (prefetches)
        {
            PrefetchFive(ref first, stride * sizeof(float));
            PrefetchFive(ref sixth, stride * sizeof(float));
        }

        T a = Load<T>(ref first, 0), b = Load<T>(ref first, stride), c = Load<T>(ref first, 2 * stride);
        T d = Load<T>(ref first, 3 * stride), e = Load<T>(ref first, 4 * stride);
        T f = Load<T>(ref sixth, 0), g = Load<T>(ref sixth, stride), h = Load<T>(ref sixth, 2 * stride);
        T i = Load<T>(ref sixth, 3 * stride), j = Load<T>(ref sixth, 4 * stride);
        if (magnitudes)
        {
            (a, b, c, d, e) = (T.Abs(a), T.Abs(b), T.Abs(c), T.Abs(d), T.Abs(e));
            (f, g, h, i, j) = (T.Abs(f), T.Abs(g), T.Abs(h), T.Abs(i), T.Abs(j));
        }

        Order(ref a, ref i, ref b, ref j, ref c, ref h);
        Order(ref d, ref f, ref e, ref g, ref a, ref c);
        Order(ref b, ref e, ref f, ref i, ref h, ref j);
        Order(ref a, ref d, ref c, ref e, ref f, ref h);
        Order(ref g, ref j, ref a, ref b, ref d, ref g);
        Order(ref i, ref j, ref b, ref f, ref c, ref d);
        Order(ref e, ref i, ref g, ref h, ref b, ref c);
        Order(ref d, ref f, ref e, ref g, ref h, ref i);
        Order(ref c, ref d, ref e, ref f, ref g, ref h);
        Order(ref d, ref e);
        Order(ref f, ref g);
        Store(ref target, a, b, c, d, e);
        Store(ref Unsafe.Add(ref target, Half), f, g, h, i, j);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void PrefetchFive(ref float first, nint strideBytes)
    {
        Simd.Prefetch(in first, BytesToPrefetch);
        Simd.Prefetch(in first, BytesToPrefetch + strideBytes);
        Simd.Prefetch(in first, BytesToPrefetch + (2 * strideBytes));
        Simd.Prefetch(in first, BytesToPrefetch + (3 * strideBytes));
        Simd.Prefetch(in first, BytesToPrefetch + (4 * strideBytes));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Load<T>(ref float first, nint offset) => Unsafe.As<float, T>(ref Unsafe.Add(ref first, offset));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store<T>(ref T target, T a, T b, T c, T d, T e)
    {
        target = a;
        Unsafe.Add(ref target, 1) = b;
        Unsafe.Add(ref target, 2) = c;
        Unsafe.Add(ref target, 3) = d;
        Unsafe.Add(ref target, 4) = e;
    }
}
