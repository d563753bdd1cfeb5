using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace AstroBeats.Imaging;

/// <summary>A fixed sequence of compare-and-swaps that sorts every lane at once: Batcher's merge exchange (1968).</summary>
internal sealed class SortingNetwork
{
    private static readonly Dictionary<int, SortingNetwork> Known = [];

    private readonly int count;
    private readonly int[] pairs;

    private SortingNetwork(int count)
    {
        var found = new List<int>();
        int top = (int)(System.Numerics.BitOperations.RoundUpToPowerOf2((uint)count) / 2);
        for (int bit = top; bit > 0; bit /= 2)
        {
            for (int reach = top, gap = bit, side = 0; gap > 0; gap = reach - bit, reach /= 2, side = bit)
            {
                for (int i = 0; i + gap < count; i++)
                {
                    if ((i & bit) == side)
                    {
                        found.Add(i);
                        found.Add(i + gap);
                    }
                }
            }
        }

        (this.count, pairs) = (count, [.. found]);
    }

    public static SortingNetwork For(int count)
    {
        lock (Known)
        {
            return CollectionsMarshal.GetValueRefOrAddDefault(Known, count, out _) ??= new SortingNetwork(count);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Sort<T>(Span<T> values)
        where T : struct, ILanes<T>
    {
        ref T start = ref MemoryMarshal.GetReference(values[..count]);
        int[] steps = pairs;
        for (int i = 1; i < steps.Length; i += 2)
        {
            ref T low = ref Unsafe.Add(ref start, (uint)steps[i - 1]);
            ref T high = ref Unsafe.Add(ref start, (uint)steps[i]);
            T a = low, b = high;
            low = T.Min(a, b);
            high = T.Max(a, b);
        }
    }
}
