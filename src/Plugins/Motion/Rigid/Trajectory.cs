namespace AstroBeats.Plugins;

/// <summary>Turns noisy estimates into shifts that are safe to apply: a wrong shift lights up every edge.</summary>
internal static class Trajectory
{
    private const int Reach = 5;
    private const double LeastLocated = 0.75;

    /// <summary>
    /// Each frame follows its neighbours unless its own estimate clearly differs. All shifts are zero when many frames could
    /// not be located, or when the movie stays within the tolerance or within the estimates' own error.
    /// </summary>
    public static Shift[] Steady(Estimate?[] estimates, double tolerance)
    {
        // A frame that fits far worse than most is more likely mismatched than moved.
        double error = Robust.Median([.. estimates.OfType<Estimate>().Select(estimate => (float)estimate.Error)]);
        int[] located = [.. Enumerable.Range(0, estimates.Length).Where(frame => estimates[frame]?.Error <= Math.Max(4 * error, 0.05))];
        var shifts = new Shift[estimates.Length];
        if (located.Length < LeastLocated * estimates.Length)
        {
            return shifts;
        }

        Estimate[] known = Array.ConvertAll(located, frame => estimates[frame]!);
        double[] down = Steady(Array.ConvertAll(known, estimate => (float)estimate.Y), error);
        double[] right = Steady(Array.ConvertAll(known, estimate => (float)estimate.X), error);
        if (!down.Zip(right, double.Hypot).Any(distance => distance > Math.Max(tolerance, 3 * error)))
        {
            return shifts;
        }

        for (int frame = 0, k = 0; frame < shifts.Length; frame++)
        {
            k += k + 1 < located.Length && located[k + 1] - frame < frame - located[k] ? 1 : 0;
            shifts[frame] = new Shift(down[k], right[k]);
        }

        return shifts;
    }

    private static double[] Steady(float[] values, double error)
    {
        double[] steady = new double[values.Length];
        for (int i = 0; i < values.Length; i++)
        {
            float[] window = values[Math.Max(0, i - Reach)..Math.Min(values.Length, i + Reach + 1)];
            float own = values[i], usual = Robust.Median(window);
            bool Agrees(float value) => Math.Abs(value - usual) <= 4 * error;
            steady[i] = Agrees(own) ? window.Where(Agrees).Average() : own;
        }

        return steady;
    }
}
