using AstroBeats.Formats;

namespace AstroBeats.Reports;

/// <summary>An event's trace for display: the measured ΔF/F0, or where no stage measures it, the change in the movie's own units.</summary>
internal sealed record EventTrace(int Start, float[] Values, string Unit)
{
    private const int Before = 8, After = 16;

    public static bool Exists(Subject subject, Transient transient) => transient.Trace is not null || subject.Movie is not null;

    public static EventTrace Of(Subject subject, Transient transient)
    {
        if (transient.Trace is { } trace)
        {
            return new EventTrace(trace.Start, trace.DeltaFOverF0.ToArray(), "ΔF/F0");
        }

        Outline outline = subject.OutlineOf(transient);
        var window = new EventWindow(subject, transient, outline.Extent);
        int start = Math.Max(0, Math.Min(window.First - 2, transient.Peak.Frame - Before));
        float[] values = new float[Math.Min(subject.Bounds.Frames, Math.Max(window.Last + 3, transient.Peak.Frame + After)) - start];
        for (int i = 0; i < values.Length; i++)
        {
            float[] change = window.Change(start + i);
            int area = 0;
            for (int pixel = 0; pixel < change.Length; pixel++)
            {
                (values[i], area) = outline.Inside[pixel] ? (values[i] + change[pixel], area + 1) : (values[i], area);
            }

            values[i] /= area;
        }

        return new EventTrace(start, values, "ΔF");
    }
}
