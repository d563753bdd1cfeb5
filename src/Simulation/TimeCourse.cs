namespace AstroBeats.Simulator;

/// <summary>The rise and fall of a calcium signal as a camera sees it.</summary>
internal static class TimeCourse
{
    private const int SamplesPerFrame = 8;

    /// <summary>A quarter-sine rise and an exponential decay, averaged over each exposure and scaled to a peak of 1.</summary>
    /// <param name="rise">The time to the top, in frames.</param>
    /// <param name="decay">The time constant, in frames.</param>
    /// <param name="phase">How far into the first frame it starts, from 0 to 1.</param>
    public static float[] Sample(double rise, double decay, double phase)
    {
        double At(double time) => time <= 0 ? 0 : time < rise ? Math.Sin(Math.PI / 2 * time / rise) : Math.Exp((rise - time) / decay);

        // Six time constants leave 0.25% of the peak, which is under the noise of the brightest event.
        double[] exposures = [.. Enumerable.Range(0, (int)(rise + (6 * decay)) + 4).Select(frame =>
            Enumerable.Range(0, SamplesPerFrame).Sum(sample => At(frame + ((sample + 0.5) / SamplesPerFrame) - phase)))];
        double peak = exposures.Max();
        return Array.ConvertAll(exposures, exposure => (float)(exposure / peak));
    }
}
