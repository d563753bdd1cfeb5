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
    /// <summary>The pulse that peaks within <paramref name="slack"/> frames of <paramref name="peak"/>.</summary>
    public static Pulse Around(ReadOnlySpan<float> trace, int peak, int slack)
    {
        float noise = NoiseOf(trace);
        for (int frame = Math.Max(0, peak - slack), last = Math.Min(trace.Length - 1, peak + slack); frame <= last; frame++)
        {
            // The detector saw more of the event than this trace does, so its frame stands unless another is clearly higher.
            peak = trace[frame] > trace[peak] + (0.5f * noise) ? frame : peak;
        }

        float least = trace[peak];
        int lowest = peak;
        for (int frame = peak - 1; frame >= 0 && trace[frame] < least + (4 * noise) + (0.1f * (trace[peak] - least)); frame--)
        {
            (least, lowest) = trace[frame] < least ? (trace[frame], frame) : (least, lowest);
        }

        // The least of many noisy frames lies below the true rest by about twice the noise.
        float near = least + Math.Min(Math.Max(2 * noise, 0.03f * (trace[peak] - least)), 0.4f * (trace[peak] - least));
        int onset = peak;
        while (onset > lowest + 1 && trace[onset - 1] > near)
        {
            onset--;
        }

        int start = Math.Max(0, onset - 1);
        float sum = trace[start], tolerance = (3 * noise) + (0.02f * (trace[peak] - least));
        for (; start > 0 && Math.Abs(trace[start - 1] - (sum / (onset - start))) <= tolerance; start--)
        {
            sum += trace[start - 1];
        }

        float rest = onset > 0 ? sum / (onset - start) : Robust.Quantile(trace.ToArray(), 0);
        start = onset > 0 ? start : trace.IndexOf(rest);
        int end = EndOf(trace, peak, (4 * noise) + (0.03f * (trace[peak] - rest)));
        return new(start, onset > 0 ? onset : start + 1, onset, peak, end, rest);
    }

    private static int EndOf(ReadOnlySpan<float> trace, int peak, float newRise)
    {
        int lowest = peak;
        for (int frame = peak + 1; frame < trace.Length; frame++)
        {
            if (trace[frame] > trace[lowest] + newRise)
            {
                return Math.Max(lowest + 1, frame - 1);
            }

            lowest = trace[frame] < trace[lowest] ? frame : lowest;
        }

        return trace.Length;
    }

    // Second differences cancel the smooth decay; for white noise their deviation is √6 σ.
    private static float NoiseOf(ReadOnlySpan<float> trace)
    {
        float[] bends = new float[Math.Max(0, trace.Length - 2)];
        for (int i = 0; i < bends.Length; i++)
        {
            bends[i] = Math.Abs(trace[i] - (2 * trace[i + 1]) + trace[i + 2]);
        }

        return Robust.Median(bends) * Robust.MadToSigma / MathF.Sqrt(6);
    }
}
