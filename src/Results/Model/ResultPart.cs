namespace AstroBeats.Results;

/// <summary>Some frames of a result, in all of the field or in a region, with the figures of that part alone.</summary>
/// <param name="Events">Its events. They keep the ids that they have in the whole result.</param>
/// <param name="Observed">The time in which they could be seen.</param>
/// <param name="Sites">
/// The sites that have an event in it, with their ids in the whole result; null when no stage groups events.
/// </param>
/// <param name="Figures">Its counts and rates.</param>
internal sealed record ResultPart(IReadOnlyList<Transient> Events, ObservedTime Observed, Sites? Sites, Figures Figures)
{
    /// <summary>The events and the observed time of its frames from the first to before the end.</summary>
    public Tally Between(int first, int end) =>
        new(Events.Count(transient => transient.Peak.Frame >= first && transient.Peak.Frame < end), Observed.Between(first, end));
}
