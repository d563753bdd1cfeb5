namespace AstroBeats.Reports;

/// <summary>Reads the pixels around one event on any frame, following the drift, and knows how they look at rest.</summary>
internal sealed class EventWindow
{
    private const int RestFrames = 4;

    private readonly Subject subject;
    private readonly Region region;
    private readonly int peak;
    private readonly float[] rest, part;

    /// <param name="subject">With its movie.</param>
    /// <param name="transient">The event.</param>
    /// <param name="region">The pixels on its peak frame, which may reach outside the field.</param>
    public EventWindow(Subject subject, Transient transient, Region region)
    {
        (this.subject, this.region, peak, rest, part) =
            (subject, region, transient.Peak.Frame, new float[region.Area], new float[region.Area]);
        Box extent = transient.Extent.Volume == 0 ? Box.Of(transient.Peak) : transient.Extent;
        (First, Last) = (Math.Min(peak, extent.Start), Math.Max(peak, extent.End - 1));

        // The frames before it, clear of a faint start; for an event at the very beginning, those after it.
        int frames = subject.Bounds.Frames, end = First > 1
            ? First - 1
            : Math.Min(frames, Last + 2 + RestFrames), count = Math.Min(RestFrames, end);
        for (int frame = end - count; frame < end; frame++)
        {
            Add(frame, 1f / count, rest);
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
            for (int at = region.IndexOf(y, seen.Left), end = at + seen.Width; at < end; at++)
            {
                change[at] -= rest[at];
            }
        }

        return change;
    }

    // Drift is followed only as far as the field allows, so that every frame fills the same part of the window.
    private Region Add(int frame, float weight, float[] sum)
    {
        Region field = subject.Bounds.Region, seen = region.Intersect(field);
        var (now, then) = (subject.ShiftAt(frame), subject.ShiftAt(peak));
        Region moved = seen with
        {
            Top = Math.Clamp(seen.Top + now.Down - then.Down, 0, field.Height - seen.Height),
            Left = Math.Clamp(seen.Left + now.Right - then.Right, 0, field.Width - seen.Width),
        };
        subject.Movie!.Read(frame, moved, part);
        for (int y = 0, from = 0; y < seen.Height; y++)
        {
            for (int at = region.IndexOf(seen.Top + y, seen.Left), end = at + seen.Width; at < end; at++)
            {
                sum[at] += weight * part[from++];
            }
        }

        return seen;
    }
}
