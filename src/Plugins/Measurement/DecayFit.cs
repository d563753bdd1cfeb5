namespace AstroBeats.Plugins;

/// <summary>
/// Fits a × (1 − exp(−t / rise)) × exp(−t / decay) from an unknown onset. The rise is still under way at the peak,
/// so an exponential fitted to the tail alone comes out too slow.
/// </summary>
internal static class DecayFit
{
    private const int LeastTailFrames = 2;

    /// <summary>The decay's time constant in frames; NaN when too little of the decay is seen.</summary>
    public static double TimeConstant(ReadOnlySpan<float> trace, Pulse pulse)
    {
        int tail = trace.Length - 1 - pulse.Peak, first = Math.Max(0, pulse.Onset - 2), rising = pulse.Peak - pulse.Onset + 1;
        if (tail < LeastTailFrames)
        {
            return double.NaN;
        }

        // The area under an exponential tail is its height times its time constant.
        double guess = Math.Clamp(Reductions.Sum(trace[pulse.Peak..]) / trace[pulse.Peak], 0.5, 2 * tail);
        double[] point = [pulse.Onset - first - 0.7, Math.Log(Math.Min(0.35 * rising, guess)), Math.Log(guess)];
        trace = trace[first..];

        // A compass search: the surface has kinks where the onset crosses a frame, which gradients would trip on.
        double best = Misfit(trace, point);
        double[] scales = [rising, 2, 0.6];
        for (double step = 0.25, trials = 0; step > 0.004 && trials < 200; trials++)
        {
            bool improved = false;
            for (int move = 0; move < 2 * point.Length; move++)
            {
                int axis = move / 2;
                double old = point[axis];
                point[axis] += step * scales[axis] * (move % 2 == 0 ? 1 : -1);
                double misfit = point[1] <= point[2] ? Misfit(trace, point) : double.PositiveInfinity;
                (best, point[axis], improved) = misfit < best ? (misfit, point[axis], true) : (best, old, improved);
            }

            step /= improved ? 1 : 2;
        }

        double decay = Math.Exp(point[2]);
        return decay <= 2 * tail ? decay : double.NaN;
    }

    // The sum of squares left by the best amplitude, up to a constant.
    private static double Misfit(ReadOnlySpan<float> trace, double[] point)
    {
        double rise = Math.Exp(point[1]), decay = Math.Exp(point[2]), product = 0, squares = 0;
        int start = (int)Math.Clamp(Math.Ceiling(point[0]), 0, trace.Length);
        double rising = Math.Exp((point[0] - start) / rise), falling = Math.Exp((point[0] - start) / decay);
        double riseStep = Math.Exp(-1 / rise), decayStep = Math.Exp(-1 / decay);
        for (int frame = start; frame < trace.Length; frame++, rising *= riseStep, falling *= decayStep)
        {
            double model = (1 - rising) * falling;
            (product, squares) = (product + (model * trace[frame]), squares + (model * model));
        }

        return product > 0 && squares > 0 ? -product * product / squares : 0;
    }
}
