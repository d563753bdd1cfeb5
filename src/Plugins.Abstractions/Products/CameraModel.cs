namespace AstroBeats;

/// <summary>Where a <see cref="CameraModel"/>'s offset came from.</summary>
public enum OffsetSource
{
    /// <summary>The movie could not tell, so ΔF/F0 may be too low.</summary>
    Assumed,

    /// <summary>It was estimated from the movie.</summary>
    Measured,

    /// <summary>The user gave it.</summary>
    Given,
}

/// <summary>How the detector turns light into the movie's values.</summary>
/// <param name="Offset">The value of a pixel in the dark. F0 is counted from it.</param>
/// <param name="Gain">The noise variance that each count above the offset adds; NaN when the movie cannot tell.</param>
/// <param name="Source">Where the offset came from.</param>
public sealed record CameraModel(double Offset, double Gain, OffsetSource Source)
{
    /// <summary>The value at which pixels saturate; infinite when none does.</summary>
    public double Saturation { get; init; } = double.PositiveInfinity;

    /// <summary>
    /// Whether the user's movie was ΔF/F0. Stages then see it with its brightness restored, and an offset of 0.
    /// </summary>
    public bool IsRelative { get; init; }
}
