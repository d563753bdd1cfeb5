namespace AstroBeats.Formats;

/// <summary>
/// Makes regions cheap to read by decoding each frame once, when it is first needed, into a <see cref="FrameStore"/>.
/// </summary>
internal sealed class DecodedMovie(StoredMovie source, int end, FrameStore store) : Movie(
    source.Frames, source.Height, source.Width)
{
    private const int Untouched = 0, Claimed = 1, Settled = 2, MostAhead = 16;

    // By the first frame of each block.
    private readonly int[] states = new int[source.Frames];
    private readonly object settling = new();

    public override void Read(int frame, Region region, Span<float> pixels)
    {
        if (store.TryRead(frame, region, pixels))
        {
            return;
        }

        // Threads on different bands want the same frame at once. Those that lose decode the next ones rather than wait.
        var (start, count) = source.BlockOf(frame);
        for (int next = start, ahead = 0; Volatile.Read(ref states[start]) != Settled && next < end && ahead <= MostAhead; ahead++)
        {
            (next, count) = source.BlockOf(next);
            Decode(next, count);
            next += count;
        }

        lock (settling)
        {
            while (Volatile.Read(ref states[start]) != Settled)
            {
                Monitor.Wait(settling);
            }
        }

        // The store had no room for the frame, or the frame is damaged, which the source now reports to the thread that wants it.
        if (!store.TryRead(frame, region, pixels))
        {
            source.Read(frame, region, pixels);
        }
    }

    private void Decode(int start, int count)
    {
        if (Interlocked.CompareExchange(ref states[start], Claimed, Untouched) != Untouched)
        {
            return;
        }

        try
        {
            if (!store.IsFull)
            {
                source.Scan(new Box(start, Math.Min(count, end - start), Field), (frame, pixels) => store.Add(frame, pixels));
            }
        }
        catch (InputException)
        {
            // Raised again if the frame is ever asked for.
        }
        finally
        {
            lock (settling)
            {
                Volatile.Write(ref states[start], Settled);
                Monitor.PulseAll(settling);
            }
        }
    }
}
