using System.Runtime.CompilerServices;

namespace AstroBeats.Imaging;

/// <summary>Sorting networks for sixteen vectors.</summary>
/// <remarks>
/// The vectors are sixteen locals, four to a line, so that they stay in registers. That is several times faster than a loop.
/// </remarks>
internal static class BlockSort
{
    public const int Size = 16;

    /// <summary>Batcher's merge exchange, in 63 comparisons.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void Sort<T>(Span<T> block)
        where T : struct, ILanes<T>
    {
        block = block[..Size];
        T a = block[0], b = block[1], c = block[2], d = block[3];
        T e = block[4], f = block[5], g = block[6], h = block[7];
        T i = block[8], j = block[9], k = block[10], l = block[11];
        T m = block[12], n = block[13], o = block[14], p = block[15];
        Order(ref a, ref i, ref b, ref j, ref c, ref k, ref d, ref l);
        Order(ref e, ref m, ref f, ref n, ref g, ref o, ref h, ref p);
        Order(ref a, ref e, ref b, ref f, ref c, ref g, ref d, ref h);
        Order(ref i, ref m, ref j, ref n, ref k, ref o, ref l, ref p);
        Order(ref e, ref i, ref f, ref j, ref g, ref k, ref h, ref l);
        Order(ref a, ref c, ref b, ref d, ref e, ref g, ref f, ref h);
        Order(ref i, ref k, ref j, ref l, ref m, ref o, ref n, ref p);
        Order(ref c, ref i, ref d, ref j, ref g, ref m, ref h, ref n);
        Order(ref c, ref e, ref d, ref f, ref g, ref i, ref h, ref j);
        Order(ref k, ref m);
        Order(ref l, ref n);
        Order(ref a, ref b, ref c, ref d, ref e, ref f, ref g, ref h);
        Order(ref i, ref j, ref k, ref l, ref m, ref n, ref o, ref p);
        Order(ref b, ref i, ref d, ref k, ref f, ref m, ref h, ref o);
        Order(ref b, ref e, ref d, ref g, ref f, ref i, ref h, ref k);
        Order(ref j, ref m);
        Order(ref l, ref o);
        Order(ref b, ref c, ref d, ref e, ref f, ref g, ref h, ref i);
        Order(ref j, ref k);
        Order(ref l, ref m);
        Order(ref n, ref o);
        (block[0], block[1], block[2], block[3]) = (a, b, c, d);
        (block[4], block[5], block[6], block[7]) = (e, f, g, h);
        (block[8], block[9], block[10], block[11]) = (i, j, k, l);
        (block[12], block[13], block[14], block[15]) = (m, n, o, p);
    }

    /// <summary>Sorts a block that rises and then falls, or is a rotation of one that does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void Finish<T>(Span<T> block)
        where T : struct, ILanes<T>
    {
        block = block[..Size];
        T a = block[0], b = block[1], c = block[2], d = block[3];
        T e = block[4], f = block[5], g = block[6], h = block[7];
        T i = block[8], j = block[9], k = block[10], l = block[11];
        T m = block[12], n = block[13], o = block[14], p = block[15];
        Order(ref a, ref i, ref b, ref j, ref c, ref k, ref d, ref l);
        Order(ref e, ref m, ref f, ref n, ref g, ref o, ref h, ref p);
        Order(ref a, ref e, ref b, ref f, ref c, ref g, ref d, ref h);
        Order(ref i, ref m, ref j, ref n, ref k, ref o, ref l, ref p);
        Order(ref a, ref c, ref b, ref d, ref e, ref g, ref f, ref h);
        Order(ref i, ref k, ref j, ref l, ref m, ref o, ref n, ref p);
        Order(ref a, ref b, ref c, ref d, ref e, ref f, ref g, ref h);
        Order(ref i, ref j, ref k, ref l, ref m, ref n, ref o, ref p);
        (block[0], block[1], block[2], block[3]) = (a, b, c, d);
        (block[4], block[5], block[6], block[7]) = (e, f, g, h);
        (block[8], block[9], block[10], block[11]) = (i, j, k, l);
        (block[12], block[13], block[14], block[15]) = (m, n, o, p);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Order<T>(ref T low, ref T high)
        where T : struct, ILanes<T>
    {
        T least = T.Min(low, high);
        high = T.Max(low, high);
        low = least;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Order<T>(ref T a, ref T b, ref T c, ref T d, ref T e, ref T f, ref T g, ref T h)
        where T : struct, ILanes<T>
    {
        Order(ref a, ref b);
        Order(ref c, ref d);
        Order(ref e, ref f);
        Order(ref g, ref h);
    }
}
