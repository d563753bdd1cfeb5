namespace AstroBeats.Formats;

/// <summary>What the time stamps of a movie's frames say: the usual interval, and whether the frames keep to it.</summary>
internal sealed class FrameClock
{
    // Multiples of the median step. A dropped frame makes a step of 2, and a late stamp a long step and then a short one.
    private const double ShortStep = 0.4;
    private const double LongStep = 1.6;
    private const double Pause = 2.5;

    // The share of steps that must be ordinary for the others to count as exceptions.
    private const double MostSteps = 0.75;

    // Stamps are followed once a frame is this many intervals away from where a steady rate would put it.
    private const double Slip = 0.75;

    // An interval that was asked for is exact, so it is preferred to a measured one that is this close.
    private const double Agreement = 0.01;

    // The steps of coarse clocks, in seconds: whole milliseconds, Windows' system timer, and whole seconds.
    private static readonly double[] Ticks = [0.001, 1 / 64.0, 1];

    private readonly double[] steps;

    /// <param name="seconds">Two or more finite stamps.</param>
    /// <param name="intended">The interval that was asked of the microscope, if the file says.</param>
    public FrameClock(IReadOnlyList<double> seconds, double? intended)
    {
        steps = new double[seconds.Count - 1];
        for (int i = 0; i < steps.Length; i++)
        {
            steps[i] = seconds[i + 1] - seconds[i];
        }

        Shortest = steps.Min();
        Longest = steps.Max();
        double measured = UsualStep();
        Interval = Math.Abs((measured / intended ?? 0) - 1) < Agreement ? intended!.Value : measured;
        for (int i = 0; i < seconds.Count; i++)
        {
            Slips |= Math.Abs(seconds[i] - seconds[0] - (i * Interval)) > Slip * Interval;
        }
    }

    public double Shortest { get; }

    public double Longest { get; }

    /// <summary>The usual time between frames, without dropped frames and pauses.</summary>
    public double Interval { get; }

    /// <summary>Whether <see cref="Interval"/> alone would put some frame at a wrong time.</summary>
    public bool Slips { get; }

    /// <summary>Whether some step is far from the usual one.</summary>
    public bool IsUneven => Slips && (Longest > LongStep * Interval || Shortest < Interval / LongStep);

    // Clocks tick coarsely, so the mean is more exact than the median, once gaps are left out of it.
    private double UsualStep()
    {
        double[] sorted = [.. steps];
        Array.Sort(sorted);
        double median = sorted[sorted.Length / 2];
        double[] ordinary = Array.FindAll(steps, step => step >= ShortStep * median && step <= LongStep * median);
        if (ChangesRate() || (ordinary.Length >= MostSteps * steps.Length && !IsNoisy(median)))
        {
            return ordinary.Length > 0 ? ordinary.Average() : 0;
        }

        double[] withoutPauses = Array.FindAll(steps, step => step <= Pause * median);
        return (withoutPauses.Length >= MostSteps * steps.Length ? withoutPauses : steps).Average();
    }

    // Whether long steps come from the clock and not from missing frames: it ticks once a frame, or short steps make up for them.
    private bool IsNoisy(double median)
    {
        const double TickTolerance = 0.001;
        int longSteps = steps.Count(step => step > LongStep * median);
        int shortSteps = steps.Count(step => step < ShortStep * median);
        bool hasManyGaps = longSteps > steps.Length / 20;
        bool ticks = Array.Exists(Ticks, tick => Math.Abs((median / tick) - 1) < TickTolerance);
        return (ticks && hasManyGaps) || (shortSteps > 0 && 2 * shortSteps >= longSteps);
    }

    // A protocol with phases at different rates: nearly every step is like the one before it, whatever its size.
    private bool ChangesRate()
    {
        const double Alike = 0.1;
        const double NearlyAll = 0.9;
        int alike = 0;
        for (int i = 1; i < steps.Length; i++)
        {
            alike += Math.Abs(steps[i] - steps[i - 1]) < Alike * steps[i] ? 1 : 0;
        }

        return alike >= NearlyAll * steps.Length;
    }
}
