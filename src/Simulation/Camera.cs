using System.Runtime.CompilerServices;
using AstroBeats.Engine;
using MathNet.Numerics.Distributions;

namespace AstroBeats.Simulator;

/// <summary>The kind of detector that a simulated movie is recorded with.</summary>
internal enum NoiseModel
{
    /// <summary>Shot noise and read noise.</summary>
    Scmos,

    /// <summary>Electron multiplication doubles the shot noise's variance.</summary>
    Emccd,

    /// <summary>A photomultiplier: a few photons a pixel, each with its own pulse height.</summary>
    Pmt,
}

/// <summary>Turns light into 16-bit counts. The noise is a hash of the voxel's index, so any part can be drawn alone.</summary>
/// <param name="Gain">Counts a photon.</param>
/// <param name="ReadNoise">In photons.</param>
/// <param name="PulseVariance">The variance of one photon's pulse, whose mean is 1.</param>
/// <param name="UsualPhotons">The background's photons a pixel and frame, unless the settings give them.</param>
internal sealed record Camera(float Gain, float ReadNoise, float PulseVariance, double UsualPhotons)
{
    /// <summary>The counts of a pixel in the dark.</summary>
    public const float Offset = 100;

    private const int DrawBits = 21;
    private const int TableBits = 12;
    private const int TailCells = 8;
    private const int DrawMask = (1 << DrawBits) - 1;

    private static readonly float[] Quantiles =
        [.. Enumerable.Range(0, 1 << TableBits).Select(cell => (float)Normal.InvCDF(0, 1, (cell + 0.5) / (1 << TableBits)))];

    /// <summary>The most counts that a pixel can have.</summary>
    public float Ceiling { get; init; } = ushort.MaxValue;

    /// <summary>What rounding to whole counts adds to the noise, in photons², where that matters.</summary>
    public double RoundingVariance { get; init; }

    /// <summary>Gives each pixel its mean, rounded to a whole count.</summary>
    public bool IsNoiseFree { get; init; }

    /// <summary>The photons that fill a pixel to its <see cref="Ceiling"/>.</summary>
    public double FullPhotons => (Ceiling - Offset) / Gain;

    public static Camera Of(NoiseModel model) => model switch
    {
        NoiseModel.Emccd => new(Gain: 8, ReadNoise: 0.3f, PulseVariance: 1, UsualPhotons: 60),
        NoiseModel.Pmt => new(Gain: 30, ReadNoise: 0.15f, PulseVariance: 0.25f, UsualPhotons: 3),
        _ => new(Gain: 2, ReadNoise: 1.6f, PulseVariance: 0, UsualPhotons: 150),
    };

    /// <summary>Tells the stages that take a camera offset what it is, unless the user has.</summary>
    public static void DeclareOffset(Pipeline pipeline)
    {
        foreach (IStage stage in pipeline)
        {
            StageDescriptor.Of(stage)
                .Parameters.FirstOrDefault(parameter => parameter.Name == "CameraOffset" && parameter.GetValue(stage) is 0.0)
                ?.SetText(stage, ParameterText.Format(Offset));
        }
    }

    /// <summary>The standard deviation of a pixel that gets this many photons on average, in photons.</summary>
    public double NoiseAt(double photons) =>
        Math.Sqrt((photons * (1 + PulseVariance)) + (ReadNoise * ReadNoise) + RoundingVariance);

    /// <summary>Replaces mean photons by counts. <paramref name="key"/> is the first pixel's, and rises by one a pixel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Expose(Span<float> row, ulong key)
    {
        float[] quantiles = Quantiles;
        for (int x = 0; x < row.Length; x++)
        {
            if (IsNoiseFree)
            {
                row[x] = CountsOf(float.MaxNative(row[x], 0));
                continue;
            }

            ulong bits = Hash(key + (ulong)x);
            float signal = Poisson(float.MaxNative(row[x], 0), (int)bits & DrawMask, quantiles);
            if (PulseVariance > 0 && signal > 0)
            {
                // The pulses sum to a gamma variate, drawn by Wilson and Hilferty's cube.
                float variance = PulseVariance / (9 * signal);
                float root = 1 - variance + (MathF.Sqrt(variance) * Gaussian((int)(bits >> DrawBits) & DrawMask, quantiles));
                signal *= float.MaxNative(root * root * root, 0);
            }

            signal += ReadNoise * Gaussian((int)(bits >> (2 * DrawBits)) & DrawMask, quantiles);
            row[x] = CountsOf(signal);
        }
    }

    /// <summary>The SplitMix64 generator's output at a position.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Hash(ulong position)
    {
        ulong bits = (position + 1) * 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float CountsOf(float photons) => float.MinNative(float.MaxNative(MathF.Round(Offset + (Gain * photons)), 0), Ceiling);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Poisson(float mean, int draw, float[] quantiles)
    {
        if (mean < 12)
        {
            return SmallPoisson(mean, draw);
        }

        // The Cornish-Fisher expansion keeps the skew, which decides how often noise looks like an event.
        float z = Gaussian(draw, quantiles);
        return float.MaxNative(MathF.Round(mean + (MathF.Sqrt(mean) * z) + (((z * z) - 1) * (1f / 6))), 0);
    }

    private static int SmallPoisson(double mean, int draw)
    {
        double chance = Math.Exp(-mean);
        double left = Uniform(draw) - chance;
        int count = 0;
        while (left > 0)
        {
            chance *= mean / ++count;
            left -= chance;
        }

        return count;
    }

    // The table's cells are too wide in the tails, so those are computed.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Gaussian(int draw, float[] quantiles)
    {
        int cell = draw >> (DrawBits - TableBits);
        return (uint)(cell - TailCells) < (1 << TableBits) - (2 * TailCells) ? quantiles[cell] : Tail(draw);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static float Tail(int draw) => (float)Normal.InvCDF(0, 1, Uniform(draw));

    private static double Uniform(int draw) => (draw + 0.5) / (1 << DrawBits);
}
