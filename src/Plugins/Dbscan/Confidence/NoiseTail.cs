namespace AstroBeats.Plugins;

/// <summary>
/// How many peaks noise makes at each strength, carried on from the weakest detections, which are nearly all noise.
/// Unlike decoys, it holds where photons are so sparse that the noise has no dips.
/// </summary>
internal sealed class NoiseTail
{
    // Peaks are counted in two bins of this many σ from here up, where events are few among them.
    private const float Weak = 4.5f;
    private const float Bin = 0.5f;

    // Peaks of normal noise thin out by about this factor from one bin to the next.
    private const double NormalRatio = 0.1;

    // The movie's own factor is taken instead when the first bin holds this many peaks, and this many times its decoys.
    // Its noise then has a long tail on one side only. A factor above the last number would be one of faint events.
    private const int FewestForRatio = 40;
    private const int OneSided = 2;
    private const double MostRatio = 0.4;

    // Real events are taken to be spread evenly, on a log scale, over this ratio of strengths. These many σ are plainly real.
    private const double EventRange = 10;
    private const float Plain = 8;

    private readonly double eventDensity;
    private readonly double weakNoise;
    private readonly double decay;

    public NoiseTail(float[] detections, float[] decoys)
    {
        eventDensity = Math.Max(1, detections.Count(strength => strength >= Plain)) / Math.Log(EventRange);
        int Count(float[] strengths, float from) => strengths.Count(strength => strength >= from && strength < from + Bin);
        double Noise(float from) => Math.Max(0, Count(detections, from) - (eventDensity * Math.Log((from + Bin) / from)));
        weakNoise = Noise(Weak);
        bool isOneSided = weakNoise >= Math.Max(FewestForRatio, OneSided * Count(decoys, Weak));
        double ratio = isOneSided ? Math.Clamp(Noise(Weak + Bin) / weakNoise, NormalRatio, MostRatio) : NormalRatio;
        decay = -Math.Log(ratio) / Bin;
    }

    /// <summary>
    /// The chance that a detection of this strength is not noise. It is 1 below the bins, where decoys can tell.
    /// </summary>
    public double At(float strength)
    {
        double noise = weakNoise * decay * Math.Exp(-decay * (strength - Weak)) / (1 - Math.Exp(-decay * Bin));
        double real = eventDensity / strength;
        return strength >= Weak ? real / (real + noise) : 1;
    }
}
