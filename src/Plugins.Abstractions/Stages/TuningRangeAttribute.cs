namespace AstroBeats;

/// <summary>The values of a parameter that <c>tune</c> tries when the user names none.</summary>
/// <param name="first">The least value.</param>
/// <param name="last">The greatest value.</param>
/// <param name="step">The distance between values.</param>
[AttributeUsage(AttributeTargets.Property)]
public sealed class TuningRangeAttribute(double first, double last, double step) : Attribute
{
    /// <summary>The least value.</summary>
    public double First { get; } = first;

    /// <summary>The greatest value.</summary>
    public double Last { get; } = last;

    /// <summary>The distance between values.</summary>
    public double Step { get; } = step;

    /// <summary>For a distance, px or um; for a duration, frames or s. Empty means the unit of the recipe's own value.</summary>
    public string Unit { get; set; } = "";
}
