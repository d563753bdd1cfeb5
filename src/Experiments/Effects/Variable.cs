namespace AstroBeats.Experiments;

/// <summary>One subject's figure in one phase.</summary>
/// <param name="Value">The figure as it is shown.</param>
/// <param name="Analysed">The figure whose logarithm is analysed.</param>
/// <param name="Events">How many events it rests on.</param>
internal readonly record struct Reading(double Value, double Analysed, int Events)
{
    // Half an event makes the logarithm of a Poisson count nearly unbiased, and gives a count of 0 one.
    private const double HalfAnEvent = 0.5;

    /// <summary>Events over an exposure, such as the minutes observed.</summary>
    public static Reading Rate(int events, double exposure) => new(events / exposure, (events + HalfAnEvent) / exposure, events);

    /// <summary>The median of the events that have the measurement.</summary>
    public static Reading Median(Sample values) => new(values.Median, values.Median, values.Count);
}

/// <summary>A measure, with what each subject gave in each phase.</summary>
/// <param name="Column">Its name in the result tables.</param>
/// <param name="Label">Its name for people, with its unit.</param>
/// <param name="Readings">A subject and phase that gave nothing is absent.</param>
internal sealed record Variable(
    string Column, string Label, IReadOnlyDictionary<(string Subject, string Phase), Reading> Readings)
{
    /// <summary>The label without its unit.</summary>
    public string Name => Label.Split(" (")[0];

    public bool IsRate { get; init; }

    public Reading? Of(DesignSubject subject, string phase) =>
        Readings.TryGetValue((subject.Name, phase), out Reading reading) && double.IsFinite(reading.Analysed) ? reading : null;
}
