using System.Runtime.CompilerServices;

namespace AstroBeats.Formats;

/// <summary>A straight line from stored numbers to measured ones.</summary>
internal sealed record Rescaling(float Factor, float Offset)
{
    /// <summary>The name of the type that rescaled values of a stored type have.</summary>
    public string NameFor(SampleType stored) => Factor == 1 && float.IsInteger(Offset) ? stored.Name : "float32";

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(Span<float> values)
    {
        foreach (ref float value in values)
        {
            value = (value * Factor) + Offset;
        }
    }
}
