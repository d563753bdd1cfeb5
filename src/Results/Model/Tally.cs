namespace AstroBeats.Results;

/// <summary>Events counted over the seconds in which they could be seen.</summary>
internal readonly record struct Tally(int Events, double Seconds)
{
    /// <summary>NaN when nothing could be seen.</summary>
    public double PerMinute => MovieClock.PerMinute(Events, Seconds);

    public static Tally Sum(IEnumerable<Tally> tallies) => tallies.Aggregate(
        default(Tally), (sum, tally) => new Tally(sum.Events + tally.Events, sum.Seconds + tally.Seconds));
}
