namespace AstroBeats.Plugins;

/// <summary>An event's amplitude and time course.</summary>
internal static class Kinetics
{
    public static Transient Measure(Transient transient, EventView view, double f0, Calibration scale)
    {
        Pulse pulse = view.Pulse;
        float[] change = Array.ConvertAll(view.Trace, value => value - pulse.Rest);
        float height = change[pulse.Peak];
        double perF0 = f0 > 0 ? 1 / f0 : double.NaN;
        double interval = scale.IntervalAt(transient.Peak.Frame);
        double Rising(double share) => Crossing(change, pulse.Peak, Math.Max(0, pulse.Onset - 1), share * height);
        double falling = Crossing(change, pulse.Peak, pulse.End - 1, 0.5 * height);
        return (transient with { Trace = new Trace(view.Start, f0, Array.ConvertAll(change, value => (float)(value * perF0))) })
            .With("time_s", scale.TimeAt(transient.Peak.Frame))
            .With("site", double.NaN)
            .With("amplitude_dff", height * perF0)
            .With("f0", f0)
            .With("snr", view.PixelNoise > 0 ? view.Pixels.Max(pixel => view.Rise[pixel]) / view.PixelNoise : double.NaN)
            .With("onset_s", scale.TimeAt(view.Start + Rising(0.1)))
            .With("duration_s", (falling - Rising(0.5)) * interval)
            .With("rise_s", (Rising(0.9) - Rising(0.1)) * interval)
            .With("decay_s", height > 0 ? DecayFit.TimeConstant(change.AsSpan(0, pulse.End), pulse) * interval : double.NaN);
    }

    /// <summary>Where the trace first falls below a level going from its peak towards a limit; NaN if it never does.</summary>
    private static double Crossing(float[] trace, int peak, int limit, double level)
    {
        int direction = Math.Sign(limit - peak);
        for (int frame = peak; frame != limit && level > 0; frame += direction)
        {
            if (trace[frame + direction] < level)
            {
                return frame + (direction * (trace[frame] - level) / (trace[frame] - trace[frame + direction]));
            }
        }

        // The last frame before the rise is at rest by definition, whatever its noise.
        return direction < 0 && level > 0 ? limit : double.NaN;
    }
}
