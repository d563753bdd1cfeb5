using System.Runtime.CompilerServices;

namespace AstroBeats.Simulator;

/// <summary>Cubic interpolation. Linear interpolation would blur the neuron by an amount that changes as it moves.</summary>
internal static class CatmullRom
{
    /// <summary>The weights of four samples in a row, for a point <paramref name="t"/> past the second of them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Weights(double t, Span<float> weights)
    {
        weights[0] = (float)(t * ((t * (2 - t)) - 1) / 2);
        weights[1] = (float)(((t * t * ((3 * t) - 5)) + 2) / 2);
        weights[2] = (float)(t * ((t * (4 - (3 * t))) + 1) / 2);
        weights[3] = (float)(t * t * (t - 1) / 2);
    }
}
