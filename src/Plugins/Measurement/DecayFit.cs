namespace AstroBeats.Plugins;

/// <summary>
/// Fits a × (1 − exp(−t / rise)) × exp(−t / decay) from an unknown onset. The rise is still under way at the peak,
/// so an exponential fitted to the tail alone comes out too slow.
/// </summary>
/// <remarks>
/// A point is the onset in frames and the logarithms of the two time constants. It is found by Hooke and Jeeves's pattern
/// search, because the misfit has kinks where the onset crosses a frame, which gradients trip on.
/// </remarks>
internal static class DecayFit
{
    private const int LeastTailFrames = 2;
    private const int FramesBeforeOnset = 2;
    private const int MostTrials = 100;

    // A time constant of more than this many times the tail that was seen is a guess.
    private const int LongestDecay = 2;

    // The first guess: the onset lies this far into the frame before the rise, whose time constant is this share of its length.
    private const double OnsetLead = 0.7;
    private const double RiseShare = 0.35;
    private const double ShortestDecay = 0.5;

    // Steps are these shares of each axis's scale. The scale of the onset is the rise's length.
    private const double FirstStep = 0.25;
    private const double LastStep = 0.002;
    private const double RiseScale = 2;
    private const double DecayScale = 0.6;

    private static readonly int[] Directions = [1, -1];

    /// <summary>The decay's time constant in frames; NaN when too little of the decay is seen.</summary>
    public static double TimeConstant(ReadOnlySpan<float> trace, Pulse pulse)
    {
        int tail = trace.Length - 1 - pulse.Peak;
        if (tail < LeastTailFrames)
        {
            return double.NaN;
        }

        // The area under an exponential tail is its height times its time constant.
        double guess = Math.Clamp(Reductions.Sum(trace[pulse.Peak..]) / trace[pulse.Peak], ShortestDecay, LongestDecay * tail);
        int first = Math.Max(0, pulse.Onset - FramesBeforeOnset);
        int rising = pulse.Peak - pulse.Onset + 1;
        double[] start = [pulse.Onset - first - OnsetLead, Math.Log(Math.Min(RiseShare * rising, guess)), Math.Log(guess)];
        double decay = Math.Exp(Search(trace[first..], start, [rising, RiseScale, DecayScale])[2]);
        return decay <= LongestDecay * tail ? decay : double.NaN;
    }

    private static double[] Search(ReadOnlySpan<float> trace, double[] point, double[] scales)
    {
        double best = Misfit(trace, point);
        double step = FirstStep;
        for (int trials = 0; step > LastStep && trials < MostTrials; trials++)
        {
            double[] previous = [.. point];
            best = Explore(trace, point, scales, step, best);
            if (point.SequenceEqual(previous))
            {
                step /= 2;
                continue;
            }

            // Rise and decay trade off along a narrow valley, so a direction that helped is followed for as long as it does.
            for (; trials < MostTrials; trials++)
            {
                double[] further = [.. point.Zip(previous, (now, before) => (2 * now) - before)];
                double misfit = Explore(trace, further, scales, step, Misfit(trace, further));
                if (!(misfit < best))
                {
                    break;
                }

                previous = point;
                point = further;
                best = misfit;
            }
        }

        return point;
    }

    private static double Explore(ReadOnlySpan<float> trace, double[] point, double[] scales, double step, double best)
    {
        for (int axis = 0; axis < point.Length; axis++)
        {
            best = Nudge(trace, point, axis, step * scales[axis], best);
        }

        return best;
    }

    private static double Nudge(ReadOnlySpan<float> trace, double[] point, int axis, double stride, double best)
    {
        double start = point[axis];
        foreach (int direction in Directions)
        {
            point[axis] = start + (direction * stride);
            double misfit = Misfit(trace, point);
            if (misfit < best)
            {
                return misfit;
            }
        }

        point[axis] = start;
        return best;
    }

    // The sum of squares left by the best amplitude, up to a constant.
    private static double Misfit(ReadOnlySpan<float> trace, double[] point)
    {
        double rise = Math.Exp(point[1]);
        double decay = Math.Exp(point[2]);
        int start = (int)Math.Clamp(Math.Ceiling(point[0]), 0, trace.Length);
        double rising = Math.Exp((point[0] - start) / rise);
        double falling = Math.Exp((point[0] - start) / decay);
        double riseStep = Math.Exp(-1 / rise);
        double decayStep = Math.Exp(-1 / decay);
        double product = 0;
        double squares = 0;
        for (int frame = start; frame < trace.Length; frame++)
        {
            double model = (1 - rising) * falling;
            product += model * trace[frame];
            squares += model * model;
            rising *= riseStep;
            falling *= decayStep;
        }

        return product > 0 && squares > 0 && rise <= decay ? -product * product / squares : 0;
    }
}
