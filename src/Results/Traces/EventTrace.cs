namespace AstroBeats.Results;

/// <summary>
/// An event's trace for display: the measured ΔF/F0, or where no stage measures it, the change in the movie's own units.
/// That needs no F0, which only a stage that knows the camera can give.
/// </summary>
internal sealed record EventTrace(int Start, float[] Values, string Unit)
{
    // Frames around the peak, and at least a few around the event's own.
    private const int Before = 8;
    private const int After = 16;
    private const int Margin = 2;

    public static bool Exists(Transient transient, Movie? movie) => transient.Trace is not null || movie is not null;

    /// <param name="transient">The event.</param>
    /// <param name="movie">The original movie. Only an event without a trace needs it.</param>
    /// <param name="reference">Its drift.</param>
    /// <param name="leftOut">Frames that show nothing of the event.</param>
    public static EventTrace Of(Transient transient, Movie? movie, ReferenceImage reference, FrameRanges leftOut)
    {
        if (transient.Trace is { } trace)
        {
            return new EventTrace(trace.Start, trace.DeltaFOverF0.ToArray(), "ΔF/F0");
        }

        var outline = Outline.Of(transient);
        var window = new EventWindow(movie!, reference, transient, outline.Extent, leftOut);
        int start = Math.Max(0, Math.Min(window.First - Margin, transient.Peak.Frame - Before));
        int end = Math.Min(movie!.Frames, Math.Max(window.Last + 1 + Margin, transient.Peak.Frame + After));
        float[] values = new float[end - start];
        for (int i = 0; i < values.Length; i++)
        {
            float[] change = window.Change(start + i);
            int area = 0;
            for (int pixel = 0; pixel < change.Length; pixel++)
            {
                if (outline.Inside[pixel])
                {
                    values[i] += change[pixel];
                    area++;
                }
            }

            values[i] = leftOut.Contains(start + i) ? float.NaN : values[i] / area;
        }

        return new EventTrace(start, values, "ΔF");
    }
}
