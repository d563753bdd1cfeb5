namespace AstroBeats.Simulator;

/// <summary>A sine wave in time.</summary>
/// <param name="Size">Its amplitude.</param>
/// <param name="Hertz">Its frequency.</param>
/// <param name="Phase">Its angle at time 0.</param>
internal readonly record struct Oscillation(double Size, double Hertz, double Phase)
{
    /// <summary>One with a period in a range of seconds, and any phase.</summary>
    public static Oscillation Draw(Random random, double size, double shortest, double longest) =>
        new(size, 1 / random.LogBetween(shortest, longest), random.Angle());

    public double AngleAt(double seconds) => (Math.Tau * Hertz * seconds) + Phase;

    public double At(double seconds) => Size * Math.Sin(AngleAt(seconds));
}
