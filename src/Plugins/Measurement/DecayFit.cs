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

        // A pattern search (Hooke and Jeeves): the surface has kinks where the onset crosses a frame, which gradients trip on.
        double best = Misfit(trace, point);
        double[] scales = [rising, 2, 0.6];
        for (double step = 0.25, trials = 0; step > 0.002 && trials < 100; trials++)
        {
            double[] start = [.. point];
            best = Explore(trace, point, scales, step, best);
            step /= point.SequenceEqual(start) ? 2 : 1;

            // Rise and decay trade off along a narrow valley, so a direction that helped is followed for as long as it does.
            for (; trials < 100 && !point.SequenceEqual(start); trials++)
            {
                double[] further = [(2 * point[0]) - start[0], (2 * point[1]) - start[1], (2 * point[2]) - start[2]];
                double misfit = Explore(trace, further, scales, step, Misfit(trace, further));
                (start, point, best) = misfit < best ? (point, further, misfit) : (point, point, best);
            }
        }

        double decay = Math.Exp(point[2]);
        return decay <= 2 * tail ? decay : double.NaN;
    }

    private static double Explore(ReadOnlySpan<float> trace, double[] point, double[] scales, double step, double best)
    {
        for (int move = 0; move < 2 * point.Length; move++)
        {
            int axis = move / 2;
            double old = point[axis];
            point[axis] += step * scales[axis] * (move % 2 == 0 ? 1 : -1);
            double misfit = Misfit(trace, point);
            (best, point[axis], move) = misfit < best ? (misfit, point[axis], move | 1) : (best, old, move);
        }

        return best;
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

        return product > 0 && squares > 0 && rise <= decay ? -product * product / squares : 0;
    }
}
