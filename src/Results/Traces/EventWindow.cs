namespace AstroBeats.Results;

/// <summary>Reads the pixels around one event on any frame, following the drift, and knows how they look at rest.</summary>
internal sealed class EventWindow
{
    private const int RestFrames = 4;

    private readonly Movie movie;
    private readonly ReferenceImage reference;
    private readonly Region region;
    private readonly int peak;
    private readonly float[] rest;
    private readonly float[] part;

    /// <param name="movie">The original movie.</param>
    /// <param name="reference">Its drift.</param>
    /// <param name="transient">The event.</param>
    /// <param name="region">The pixels on its peak frame, which may reach outside the field.</param>
    /// <param name="leftOut">Frames that cannot stand for rest.</param>
    public EventWindow(Movie movie, ReferenceImage reference, Transient transient, Region region, FrameRanges leftOut)
    {
        this.movie = movie;
        this.reference = reference;
        this.region = region;
        peak = transient.Peak.Frame;
        rest = new float[region.Area];
        part = new float[region.Area];
        Box extent = transient.Extent.Volume == 0 ? Box.Of(transient.Peak) : transient.Extent;
        First = Math.Min(peak, extent.Start);
        Last = Math.Max(peak, extent.End - 1);

        // Rest is the frames before the event, with one skipped in case of a faint start. An event at the very beginning
        // of the movie has none, and takes the frames after it.
        int[] Usable(IEnumerable<int> frames) => [.. frames.Where(frame => !leftOut.Contains(frame)).Take(RestFrames).Order()];
        int[] resting = Usable(Enumerable.Range(0, Math.Max(0, First - 1)).Reverse());
        if (resting.Length == 0)
        {
            resting = Usable(Enumerable.Range(0, Math.Min(movie.Frames, Last + 2 + RestFrames)).Reverse());
        }

        foreach (int frame in resting)
        {
            Add(frame, 1f / resting.Length, rest);
        }
    }

    public int First { get; }

    public int Last { get; }

    /// <summary>The frame less the resting image; 0 outside the field.</summary>
    public float[] Change(int frame)
    {
        float[] change = new float[rest.Length];
        Region seen = Add(frame, 1, change);
        for (int y = seen.Top; y < seen.Bottom; y++)
        {
            int start = region.IndexOf(y, seen.Left);
            for (int at = start; at < start + seen.Width; at++)
            {
                change[at] -= rest[at];
            }
        }

        return change;
    }

    // Drift is followed only as far as the field allows, so that every frame fills the same part of the window.
    private Region Add(int frame, float weight, float[] sum)
    {
        Region seen = region.Intersect(movie.Field);
        var now = reference.ShiftAt(frame);
        var then = reference.ShiftAt(peak);
        Region moved = seen with
        {
            Top = Math.Clamp(seen.Top + now.Down - then.Down, 0, movie.Height - seen.Height),
            Left = Math.Clamp(seen.Left + now.Right - then.Right, 0, movie.Width - seen.Width),
        };
        movie.Read(frame, moved, part);
        for (int y = 0; y < seen.Height; y++)
        {
            int start = region.IndexOf(seen.Top + y, seen.Left);
            for (int x = 0; x < seen.Width; x++)
            {
                sum[start + x] += weight * part[(y * seen.Width) + x];
            }
        }

        return seen;
    }
}
