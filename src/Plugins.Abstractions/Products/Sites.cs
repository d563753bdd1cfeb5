namespace AstroBeats;

/// <summary>A place where events occur. An event's <c>site</c> column holds its site's id.</summary>
/// <param name="Id">From 1.</param>
/// <param name="Y">The mean row of its events.</param>
/// <param name="X">The mean column of its events.</param>
/// <param name="Kind">The commonest kind among its events.</param>
/// <param name="EventCount">How many events it has.</param>
/// <param name="FrequencyPerMinute">Its events for each minute in which they could be seen.</param>
/// <param name="MeanAmplitude">The mean peak ΔF/F0 of its events.</param>
public sealed record Site(
    int Id, double Y, double X, string Kind, int EventCount, double FrequencyPerMinute, double MeanAmplitude);

/// <summary>
/// The sites of a movie, by id. A stage gives their ids and places. When the events have a <c>site</c> column, the host works out
/// the rest from them, again after every filter and review.
/// </summary>
/// <param name="sites">The sites, in any order.</param>
public sealed class Sites(IEnumerable<Site> sites) : ProductList<Site>(sites.OrderBy(s => s.Id))
{
    /// <summary>
    /// How near to a site an event must be to join it, for those that a review adds. Null when the stage does not say.
    /// </summary>
    public Distance? Radius { get; init; }
}
