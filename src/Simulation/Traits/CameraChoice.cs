namespace AstroBeats.Simulator;

/// <summary>The camera of a simulation: its detector, as the traits change it.</summary>
internal static class CameraChoice
{
    // One count of coarse data spans this many deviations of the background's noise.
    private const double CoarseStep = 1.8;

    // A saturating camera has 12 bits, and fills at this multiple of the light of nearly the brightest shaft at rest.
    private const float TwelveBits = 4095;
    private const double Headroom = 1.15;
    private const double BrightShaftRank = 0.9;

    /// <summary>A fast scan at high voltage: most pixels get no photon, and one photon's pulse dwarfs the read noise.</summary>
    private static readonly Camera Sparse = new(Gain: 70, ReadNoise: 0.03f, PulseVariance: 0.45f, UsualPhotons: 0.2);

    public static Camera Detector(SimulationSettings settings) =>
        settings.Traits.HasFlag(Traits.SparsePhotons) ? Sparse : Camera.Of(settings.Noise);

    public static Camera For(SimulationSettings settings, RestingLight resting, double photons)
    {
        Camera camera = Detector(settings) with { IsNoiseFree = settings.Traits.HasFlag(Traits.NoiseFree) };
        bool isCoarse = settings.Traits.HasFlag(Traits.Coarse);
        if (isCoarse)
        {
            double step = CoarseStep * camera.NoiseAt(photons);

            // Rounding errors are spread evenly over one step, so their variance is step² / 12.
            camera = camera with { Gain = (float)(1 / step), RoundingVariance = step * step / 12 };
        }

        if (settings.Traits.HasFlag(Traits.Saturation))
        {
            double full = Headroom * (photons + (resting.ShaftPhotons * BrightShaft(resting.Neuron)));
            camera = isCoarse
                ? camera with { Ceiling = MathF.Ceiling(Camera.Offset + (float)(camera.Gain * full)) }
                : camera with { Ceiling = TwelveBits, Gain = (float)((TwelveBits - Camera.Offset) / full) };
        }

        return camera;
    }

    private static float BrightShaft(Neuron neuron) =>
        Imaging.Robust.Quantile([.. neuron.Shafts.Select(neuron.At).Where(brightness => brightness > 0)], BrightShaftRank);
}
