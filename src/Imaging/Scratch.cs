using System.Runtime.CompilerServices;

namespace AstroBeats.Imaging;

/// <summary>Pooled working memory, aligned to a cache line. Its first contents are arbitrary.</summary>
public sealed class Scratch : IDisposable
{
    private const int Line = 16;
    private const int MostIdle = 256;
    private static readonly List<float[]> Idle = [];

    private readonly int offset, planeLength, planes;
    private float[]? array;

    /// <summary>Rents <paramref name="planes"/> buffers of <paramref name="length"/> floats each.</summary>
    public unsafe Scratch(int length, int planes = 1)
    {
        // An odd number of lines between planes keeps the same pixel of each out of one cache set.
        (planeLength, this.planes, Stride) = (length, planes, (((length + Line - 1) / Line) | 1) * Line);
        array = Rent(checked((Stride * planes) + Line));
        offset = (int)(-(nint)Unsafe.AsPointer(ref array[0]) & ((Line * sizeof(float)) - 1)) / sizeof(float);
    }

    /// <summary>The distance between the starts of planes in <see cref="All"/>.</summary>
    public int Stride { get; }

    /// <summary>The first plane.</summary>
    public Span<float> Span => this[0];

    /// <summary>Every plane, with the padding between them.</summary>
    public Span<float> All => array.AsSpan(offset, Stride * planes);

    /// <summary>A plane. The index wraps round, so a frame number addresses a ring of recent frames.</summary>
    public Span<float> this[int plane] => array.AsSpan(OffsetOf(plane) + offset, planeLength);

    /// <summary>Where a plane starts in <see cref="All"/>. The index wraps round.</summary>
    public int OffsetOf(int plane) => plane % planes * Stride;

    /// <summary>Returns the memory to the pool.</summary>
    public void Dispose()
    {
        if (Interlocked.Exchange(ref array, null) is { } returned)
        {
            lock (Idle)
            {
                if (Idle.Count == MostIdle)
                {
                    Idle.RemoveAt(0);
                }

                Idle.Add(returned);
            }
        }
    }

    // Best fit rather than ArrayPool's size classes: memory that one stage has touched then serves the next.
    private static float[] Rent(int length)
    {
        lock (Idle)
        {
            int best = -1;
            for (int i = Idle.Count - 1; i >= 0; i--)
            {
                if (Idle[i].Length >= length && (best < 0 || Idle[i].Length < Idle[best].Length))
                {
                    best = i;
                }
            }

            if (best >= 0)
            {
                float[] found = Idle[best];
                Idle.RemoveAt(best);
                return found;
            }
        }

        // Room to spare lets a slightly larger request reuse it.
        return GC.AllocateUninitializedArray<float>((int)Math.Min(length + (length / 4L), Array.MaxLength), pinned: true);
    }
}
