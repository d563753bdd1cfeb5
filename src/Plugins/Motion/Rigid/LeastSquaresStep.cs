using System.Numerics;
using System.Runtime.CompilerServices;

namespace AstroBeats.Plugins;

/// <summary>One weighted least-squares fit of a shift down, a shift across, a gain and an offset.</summary>
/// <param name="Change">What the four change by. The shifts are multiplied by the gain.</param>
/// <param name="Noise">The deviation of what is left.</param>
/// <param name="Contrast">The deviation of the reference's brightness.</param>
/// <param name="Misalignment">The variance that the shifts explained.</param>
/// <param name="ErrorPerNoise">The standard error of the less certain shift, for a noise of 1.</param>
internal readonly record struct LeastSquaresStep(
    Vector4 Change, float Noise, float Contrast, float Misalignment, double ErrorPerNoise)
{
    private const float LeastWeight = 16;
    private const float LeastVariance = 1e-8f;

    /// <summary>Null when too few points are left, or they cannot tell the four apart.</summary>
    /// <param name="terms">What one unit of each of the four adds at each point.</param>
    /// <param name="weights">Each point's weight.</param>
    /// <param name="samples">The frame at each point, or NaN.</param>
    /// <param name="fit">The fit so far, whose gain and offset are taken off the samples.</param>
    /// <param name="limit">A point that is then further than this from zero is left out.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static LeastSquaresStep? Solve(Vector4[] terms, float[] weights, ReadOnlySpan<float> samples, Vector4 fit, float limit)
    {
        // The rows of the normal equations, and their right side.
        Vector4 down = default;
        Vector4 across = default;
        Vector4 gain = default;
        Vector4 offset = default;
        Vector4 right = default;
        float squares = 0;
        for (int k = 0; k < samples.Length; k++)
        {
            Vector4 term = terms[k];
            float value = samples[k] - (fit.Z * term.Z) - fit.W;
            if (Math.Abs(value) < limit)
            {
                Vector4 weighted = term * weights[k];
                down += weighted * term.X;
                across += weighted * term.Y;
                gain += weighted * term.Z;
                offset += weighted;
                right += weighted * value;
                squares += weights[k] * value * value;
            }
        }

        float total = offset.W;
        var normal = Matrix4x4.Create(down / total, across / total, gain / total, offset / total);
        if (total < LeastWeight || !Matrix4x4.Invert(normal, out Matrix4x4 inverse))
        {
            return null;
        }

        Vector4 change = Vector4.Transform(right / total, inverse);
        return new LeastSquaresStep(
            change,
            MathF.Sqrt(Math.Max(LeastVariance, (squares - Vector4.Dot(change, right)) / total)),
            MathF.Sqrt(gain.Z / total),
            ((change.X * change.X * down.X) + (change.Y * change.Y * across.Y)) / total,
            Math.Sqrt(Math.Max(inverse.M11, inverse.M22) / total));
    }
}
