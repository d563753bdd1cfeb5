namespace AstroBeats;

/// <summary>
/// Declares a settable property as a parameter. This one declaration drives validation, <c>--set</c>, help, the console's form
/// and the run record. The type is bool, int, float, double, string, an enum, <see cref="Distance"/> or <see cref="Duration"/>.
/// </summary>
/// <param name="description">One sentence for users.</param>
[AttributeUsage(AttributeTargets.Property)]
public sealed class ParameterAttribute(string description) : Attribute
{
    /// <summary>What the parameter does.</summary>
    public string Description { get; } = description;

    /// <summary>The unit of a plain number. Distances and durations carry their own.</summary>
    public string Unit { get; set; } = "";

    /// <summary>The least value allowed. For a distance or duration it applies to the number, in either unit.</summary>
    public double Min { get; set; } = double.NegativeInfinity;

    /// <summary>The greatest value allowed.</summary>
    public double Max { get; set; } = double.PositiveInfinity;

    /// <summary>The text names a file. A result counts as out of date when that file changes.</summary>
    public bool IsPath { get; set; }
}
