namespace AstroBeats.Host.Tui;

/// <summary>A line of the event table: a detection, a person's decision, an entry of an evaluation, or several of them.</summary>
/// <param name="reviewed">The detection and the decision; null for a missed event that nobody has judged.</param>
/// <param name="measured">The detection, or the event that the review adds here.</param>
/// <param name="peak">Where it peaks.</param>
/// <param name="outcome">What an evaluation made of it: matched, false, missed, or empty.</param>
internal sealed class EventRow(ReviewedEvent? reviewed, Transient? measured, Voxel peak, string outcome)
{
    // What stands for the outline of an event that has none.
    private const int DiscRadius = 3;
    private const int DiscFrames = 2;

    private Box? extent;
    private Voxel[]? footprint;

    public ReviewedEvent? Reviewed => reviewed;

    public Transient? Detected => reviewed?.Detected;

    public Transient? Measured => measured;

    public Voxel Peak => peak;

    public string Outcome => outcome;

    public Verdict Verdict => reviewed?.Verdict ?? Verdict.Unreviewed;

    public string Kind => reviewed?.Decision?.Kind ?? measured?.Kind ?? EventKinds.Unclassified;

    public string Name => Detected is { } found ? $"Event {found.Id}" : $"The event at {Numbers.Place(peak)}";

    public Box Extent => extent ??= HasMask ? measured!.Extent : Box.Of(peak).Grow(DiscFrames, DiscRadius);

    /// <summary>Its pixels on the frame of its peak.</summary>
    public Voxel[] Footprint => footprint ??= PixelsOn(peak.Frame) is { Length: > 0 } pixels ? pixels : Disc(peak);

    private bool HasMask => measured is { Extent.Volume: > 0 };

    /// <summary>The pixels within a few of a spot, some perhaps outside the movie.</summary>
    public static Voxel[] Disc(Voxel centre) =>
    [
        .. from down in Enumerable.Range(-DiscRadius, (2 * DiscRadius) + 1)
           from right in Enumerable.Range(-DiscRadius, (2 * DiscRadius) + 1)
           where double.Hypot(down, right) <= DiscRadius + 0.2
           select centre with { Y = centre.Y + down, X = centre.X + right },
    ];

    public Voxel[] PixelsOn(int frame) =>
        frame < Extent.Start || frame >= Extent.End ? []
        : HasMask ? Array.FindAll(measured!.Voxels.ToArray(), voxel => voxel.Frame == frame)
        : Disc(peak with { Frame = frame });

    /// <summary>The word in a column of words; null for any other column.</summary>
    public string? Word(string column) => column switch
    {
        "kind" => Kind,
        "review" => Verdict.ToString().ToLowerInvariant(),
        "outcome" => outcome,
        _ => null,
    };

    /// <summary>The number in a column; NaN when there is none.</summary>
    public double Number(string column) => column switch
    {
        "id" => Detected?.Id ?? double.NaN,
        "frame" => peak.Frame,
        "y" => peak.Y,
        "x" => peak.X,
        _ => measured?[column] ?? double.NaN,
    };

    public string Text(string column) => Word(column) ?? Numbers.Short(Number(column));
}
