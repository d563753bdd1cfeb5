namespace AstroBeats.Formats;

/// <summary>What a run found, in the original movie's coordinates: in memory, or as read from a result folder.</summary>
/// <remarks>
/// This is what scripts see of the result model. It is in this assembly because compiled code looks for it here.
/// </remarks>
public abstract class Result
{
    private protected Result()
    {
    }

    /// <summary>The transients. In a reviewed result they are those that stand after the review.</summary>
    public Events Events { get; private protected init; } = null!;

    /// <summary>The transients that the recipe found, before any review.</summary>
    public Events Detected { get; private protected init; } = null!;

    /// <summary>Whether a review's decisions have been applied to <see cref="Events"/> and to every figure.</summary>
    public bool IsReviewed { get; private protected init; }

    /// <summary>The action potentials.</summary>
    public ActionPotentials ActionPotentials { get; private protected init; } = null!;

    /// <summary>What was found wrong with the movie.</summary>
    public Artefacts Artefacts { get; private protected init; } = null!;

    /// <summary>The detector's offset and gain, if a stage gave them.</summary>
    public CameraModel? Camera { get; private protected init; }

    /// <summary>The dendrite mask, if a stage made one.</summary>
    public DendriteMask? Dendrites { get; private protected init; }

    /// <summary>The sites, if a stage grouped the events.</summary>
    public Sites? Sites { get; private protected init; }

    /// <summary>The shift of each frame, if a stage corrected motion.</summary>
    public Drift? Drift { get; private protected init; }

    /// <summary>The movie's scale.</summary>
    public Calibration Calibration { get; private protected init; } = null!;

    /// <summary>The movie's figures by name, such as <c>frequency_per_min</c>.</summary>
    public IReadOnlyDictionary<string, double> Summary { get; private protected init; } = null!;

    /// <summary>What the user should know before trusting the result.</summary>
    public IReadOnlyList<string> Warnings { get; private protected init; } = [];
}
