using System.Runtime.CompilerServices;

namespace AstroBeats.Imaging;

/// <summary>Pooled working memory, aligned to a cache line. Its first contents are arbitrary.</summary>
public sealed class Scratch : IDisposable
{
    // The floats in a cache line of 64 bytes.
    private const int Line = 16;
    private const int MostIdle = 256;
    private static readonly List<float[]> Idle = [];

    private readonly int offset;
    private readonly int planeLength;
    private readonly int planes;
    private float[]? array;

    /// <summary>Rents <paramref name="planes"/> buffers of <paramref name="length"/> floats each.</summary>
    public unsafe Scratch(int length, int planes = 1)
    {
        planeLength = length;
        this.planes = planes;

        // Planes a power of two apart would compete for one place in the processor's cache. An odd number of lines avoids that.
        int lines = (length + Line - 1) / Line;
        Stride = (lines | 1) * Line;
        array = Rent(checked((Stride * planes) + Line));
        nint bytesToNextLine = -(nint)Unsafe.AsPointer(ref array[0]) & ((Line * sizeof(float)) - 1);
        offset = (int)bytesToNextLine / sizeof(float);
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
