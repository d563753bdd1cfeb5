namespace AstroBeats.Formats;

/// <summary>What a run found, in the original movie's coordinates: in memory, or as read from a result folder.</summary>
/// <remarks>This is what scripts see of the result model. It is in this assembly because compiled code looks for it here.</remarks>
public abstract class Result
{
    internal Result(Events events, ActionPotentials actionPotentials)
    {
        Events = events;
        ActionPotentials = actionPotentials;
    }

    /// <summary>The transients.</summary>
    public Events Events { get; }

    /// <summary>The action potentials.</summary>
    public ActionPotentials ActionPotentials { get; }

    /// <summary>The dendrite mask, if a stage made one.</summary>
    public DendriteMask? Dendrites { get; internal init; }

    /// <summary>The sites, if a stage grouped the events.</summary>
    public Sites? Sites { get; internal init; }

    /// <summary>The shift of each frame, if a stage corrected motion.</summary>
    public Drift? Drift { get; internal init; }

    /// <summary>The movie's scale.</summary>
    public Calibration Calibration { get; private protected init; } = null!;

    /// <summary>The movie's figures by name, such as <c>frequency_per_min</c>.</summary>
    public IReadOnlyDictionary<string, double> Summary { get; private protected init; } = null!;

    /// <summary>What the user should know before trusting the result.</summary>
    public IReadOnlyList<string> Warnings { get; private protected init; } = [];
}
