namespace AstroBeats.Simulator;

/// <summary>The rise and fall of a calcium signal as a camera sees it.</summary>
internal static class TimeCourse
{
    /// <summary>Peaks any closer would have no clear dip between them.</summary>
    public const int LeastFramesBetweenPeaks = 3;

    private const int SamplesPerFrame = 8;

    /// <summary>A quarter-sine rise and an exponential decay, averaged over each exposure and scaled to a peak of 1.</summary>
    /// <param name="rise">The time to the top, in frames.</param>
    /// <param name="decay">The time constant, in frames.</param>
    /// <param name="phase">How far into the first frame it starts, from 0 to 1.</param>
    public static float[] Sample(double rise, double decay, double phase) => Expose(rise, hold: 0, decay, phase);

    /// <summary>The same rise and decay, with <paramref name="hold"/> frames between them in which it sags a little.</summary>
    public static float[] Plateau(double rise, double hold, double decay) => Expose(rise, hold, decay, phase: 0);

    private static float[] Expose(double rise, double hold, double decay, double phase)
    {
        double sag = hold > 0 ? 0.15 : 0;
        double At(double time) =>
            time <= 0 ? 0
            : time < rise ? Math.Sin(Math.PI / 2 * time / rise)
            : time < rise + hold ? 1 - (sag * (time - rise) / hold)
            : (1 - sag) * Math.Exp((rise + hold - time) / decay);

        // Six time constants leave 0.25% of the peak, which is under the noise of the brightest event.
        double[] exposures = [.. Enumerable.Range(0, (int)(rise + hold + (6 * decay)) + 4).Select(frame =>
            Enumerable.Range(0, SamplesPerFrame).Sum(sample => At(frame + ((sample + 0.5) / SamplesPerFrame) - phase)))];
        double peak = exposures.Max();
        return Array.ConvertAll(exposures, exposure => (float)(exposure / peak));
    }
}
