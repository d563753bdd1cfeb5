namespace AstroBeats.Results;

/// <summary>The counts and rates of a movie, or of a part of it. One that cannot be given is NaN.</summary>
/// <param name="Events">How many events there are.</param>
/// <param name="ObservedSeconds">The time in which they could be seen, which every rate is over.</param>
/// <param name="EventsByKind">The count of each kind, zeros included. Empty when no stage classifies.</param>
/// <param name="Sites">The sites that have an event; null when no stage groups events.</param>
/// <param name="Length">The dendrite's length in µm.</param>
/// <param name="EventsOnLength">The events in the area where that length was measured.</param>
internal sealed record Figures(
    int Events,
    double ObservedSeconds,
    IReadOnlyDictionary<string, int> EventsByKind,
    int? Sites,
    double Length,
    int EventsOnLength)
{
    public double PerMinute => MovieClock.PerMinute(Events, ObservedSeconds);

    public IReadOnlyDictionary<string, double> PerMinuteByKind =>
        EventsByKind.ToDictionary(kind => kind.Key, kind => MovieClock.PerMinute(kind.Value, ObservedSeconds));

    public double PerMinutePerMicron => Length > 0 ? MovieClock.PerMinute(EventsOnLength, ObservedSeconds) / Length : double.NaN;
}
