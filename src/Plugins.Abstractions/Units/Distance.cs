namespace AstroBeats;

/// <summary>A length in pixels, or in micrometres so that it suits any microscope.</summary>
public readonly record struct Distance
{
    private Distance(double value, bool isMicrons)
    {
        Value = value;
        IsMicrons = isMicrons;
    }

    /// <summary>The number, in its own unit.</summary>
    public double Value { get; }

    /// <summary>True for micrometres, false for pixels.</summary>
    public bool IsMicrons { get; }

    /// <summary>A length in pixels.</summary>
    public static Distance Pixels(double value) => new(value, false);

    /// <summary>A length in micrometres.</summary>
    public static Distance Microns(double value) => new(value, true);

    /// <summary>The form that <c>--set</c> accepts, such as "7 px" or "1.1 µm".</summary>
    public override string ToString() => FormattableString.Invariant($"{Value} {(IsMicrons ? "µm" : "px")}");
}
