namespace AstroBeats;

/// <summary>What a detector found, in time order.</summary>
/// <param name="detections">The detections, in any order.</param>
public sealed class Detections(IEnumerable<Detection> detections) : ProductList<Detection>(detections.OrderBy(d => d.Peak))
{
    /// <summary>The signal below which the detector ignored voxels; NaN when it has no such threshold.</summary>
    public float Threshold { get; init; } = float.NaN;

    /// <summary>
    /// What the same detector found in the negated signal map, where nothing is real; null when it did not look.
    /// </summary>
    public IReadOnlyList<Detection>? Decoys { get; init; }

    /// <summary>Other detections with this list's threshold and decoys: what a stage that filters or splits them sets.</summary>
    public Detections With(IEnumerable<Detection> others) => new(others) { Threshold = Threshold, Decoys = Decoys };
}
