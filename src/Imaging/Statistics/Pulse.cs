namespace AstroBeats.Imaging;

/// <summary>The frames of one transient in a trace, as indices into it.</summary>
/// <param name="RestStart">The first of the resting frames just before it; its lowest frame when there are none.</param>
/// <param name="RestEnd">One past the last resting frame.</param>
/// <param name="Onset">The first frame of its rise; 0 when the trace starts in the rise.</param>
/// <param name="Peak">Its highest frame.</param>
/// <param name="End">One past its last frame: the trace's end, or the start of another rise.</param>
/// <param name="Rest">The mean of the resting frames.</param>
public readonly record struct Pulse(int RestStart, int RestEnd, int Onset, int Peak, int End, float Rest)
{
    // Another event stands this many σ above the trough beside it. Before this one it must also stand this share of this one's
    // height above it, and after it the next share.
    private const float OtherEvent = 4, EarlierShare = 0.1f, LaterShare = 0.03f;

    // The least of many noisy frames lies below the true rest by about this many σ. The onset is sought that far above it,
    // and between these shares of the height.
    private const float LeastBelowRest = 2, LowestOnset = 0.03f, HighestOnset = 0.4f;

    // A resting frame lies within this many σ, and this share of the height, of those after it.
    private const float RestSigmas = 3, RestShare = 0.02f;

    /// <summary>The pulse that peaks within <paramref name="slack"/> frames of <paramref name="peak"/>.</summary>
    public static Pulse Around(ReadOnlySpan<float> trace, int peak, int slack) =>
        Around(trace, peak, slack, NoiseOf(trace), peak..peak);

    /// <summary>The same, where more is known.</summary>
    /// <param name="trace">The trace.</param>
    /// <param name="peak">About where it peaks.</param>
    /// <param name="slack">How far from there the peak is looked for.</param>
    /// <param name="noise">The trace's standard deviation. A burst leaves too few quiet frames to show it.</param>
    /// <param name="own">Frames that are this transient's, so that the ripples of a plateau are not taken for others.</param>
    public static Pulse Around(ReadOnlySpan<float> trace, int peak, int slack, float noise, Range own)
    {
        for (int frame = Math.Max(0, peak - slack), last = Math.Min(trace.Length - 1, peak + slack); frame <= last; frame++)
        {
            // The detector saw more of the event than this trace does, so its frame stands unless another is clearly higher.
            peak = trace[frame] > trace[peak] + (noise / 2) ? frame : peak;
        }

        int lowest = TroughBefore(trace, peak, noise, own.Start.GetOffset(trace.Length));
        float height = trace[peak] - trace[lowest];
        float near = trace[lowest] + Math.Min(Math.Max(LeastBelowRest * noise, LowestOnset * height), HighestOnset * height);
        int onset = peak;
        while (onset > lowest + 1 && trace[onset - 1] > near)
        {
            onset--;
        }

        int start = Math.Max(0, onset - 1);
        float sum = trace[start];
        float tolerance = (RestSigmas * noise) + (RestShare * height);
        for (; start > 0 && Math.Abs(trace[start - 1] - (sum / (onset - start))) <= tolerance; start--)
        {
            sum += trace[start - 1];
        }

        float rest = onset > 0 ? sum / (onset - start) : Robust.Quantile(trace.ToArray(), 0);
        start = onset > 0 ? start : trace.IndexOf(rest);
        int lastOwn = Math.Max(peak, own.End.GetOffset(trace.Length) - 1);
        int end = EndOf(trace, lastOwn, (OtherEvent * noise) + (LaterShare * (trace[peak] - rest)));
        return new(start, onset > 0 ? onset : start + 1, onset, peak, end, rest);
    }

    /// <summary>The standard deviation of a trace's noise, which a few transients in it do not change.</summary>
    public static float NoiseOf(ReadOnlySpan<float> trace)
    {
        // Second differences cancel the smooth decay; for white noise their deviation is √6 σ.
        float[] bends = new float[Math.Max(0, trace.Length - 2)];
        for (int i = 0; i < bends.Length; i++)
        {
            bends[i] = Math.Abs(trace[i] - (2 * trace[i + 1]) + trace[i + 2]);
        }

        return Robust.Median(bends) * Robust.MadToSigma / MathF.Sqrt(6);
    }

    private static int TroughBefore(ReadOnlySpan<float> trace, int peak, float noise, int firstOwn)
    {
        int lowest = peak;
        for (int frame = peak - 1; frame >= 0; frame--)
        {
            float limit = trace[lowest] + (OtherEvent * noise) + (EarlierShare * (trace[peak] - trace[lowest]));
            if (frame < firstOwn && !(trace[frame] < limit))
            {
                break;
            }

            lowest = trace[frame] < trace[lowest] ? frame : lowest;
        }

        return lowest;
    }

    private static int EndOf(ReadOnlySpan<float> trace, int from, float newRise)
    {
        int lowest = from;
        for (int frame = from + 1; frame < trace.Length; frame++)
        {
            if (trace[frame] > trace[lowest] + newRise)
            {
                return Math.Max(lowest + 1, frame - 1);
            }

            lowest = trace[frame] < trace[lowest] ? frame : lowest;
        }

        return trace.Length;
    }
}
