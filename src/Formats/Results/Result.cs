namespace AstroBeats.Formats;

/// <summary>What a run found, in the original movie's coordinates: in memory, or as read from a result folder.</summary>
public sealed class Result
{
    internal Result(Events events, ActionPotentials actionPotentials, RunRecord record) =>
        (Events, ActionPotentials, Record) = (events, actionPotentials, record);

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
    public Calibration Calibration => new(Record.Calibration.PixelSize, Record.Calibration.FrameRate);

    /// <summary>The movie's figures by name, such as <c>frequency_per_min</c>.</summary>
    public IReadOnlyDictionary<string, double> Summary => Record.Summary;

    /// <summary>What the user should know before trusting the result.</summary>
    public IReadOnlyList<string> Warnings => Record.Warnings;

    internal RunRecord Record { get; }
}
