namespace AstroBeats.Plugins;

/// <summary>How the specimen on one frame differs from its resting image.</summary>
/// <param name="Blur">
/// The variance that a change of focus adds to every feature, in square pixels, times the frame's gain.
/// </param>
/// <param name="Sway">
/// At each node, how far what is there came down and across, and its gain; null when the specimen is in place.
/// </param>
internal sealed record Deformation(float Blur, Half[][]? Sway)
{
    public static Deformation None { get; } = new(0, null);

    /// <summary>How much of each of the likeness's blurs there is, when one does not describe the change; else null.</summary>
    public float[]? Mix { get; init; }

    /// <summary>The whole frame's gain, where its sway was followed.</summary>
    public float Gain { get; init; } = 1;

    /// <summary>The images that the change of focus adds, and how much of each.</summary>
    public IEnumerable<(float[] Image, float Amount)> Blurs(Likeness likeness) =>
        Mix is not null ? likeness.Blurrings.Zip(Mix) : Blur != 0 ? [(likeness.Blurring, Blur)] : [];

    /// <summary>The shifts down and across, in pixels, times a factor.</summary>
    public float[][] Shifts(float factor) =>
        Array.ConvertAll(Sway![..2], axis => Array.ConvertAll(axis, shift => factor * (float)shift));
}
