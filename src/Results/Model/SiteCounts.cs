namespace AstroBeats.Results;

/// <summary>
/// Counts the events of each site. A stage says which events belong together; what they add up to is worked out here.
/// </summary>
internal static class SiteCounts
{
    // For sites that do not say how they were grouped, such as those of release 1.0.0. It is Measurement's default.
    public static readonly Distance UsualRadius = Distance.Microns(0.8);

    /// <summary>The sites that have one of the events, each with its rate over its own observed time.</summary>
    /// <param name="events">The events, each with its site's id.</param>
    /// <param name="grouped">The sites as the stage left them, which gives their places.</param>
    /// <param name="observed">The observed time.</param>
    /// <param name="placeOf">An event's place on the reference image.</param>
    public static Sites Of(IEnumerable<Transient> events, Sites? grouped, ObservedTime observed, Func<Transient, Voxel> placeOf)
    {
        ILookup<int, Site> known = (grouped ?? new Sites([])).ToLookup(site => site.Id);
        var sites = new List<Site>();
        foreach (IGrouping<int, Transient> group in events.Where(HasSite).GroupBy(IdOf))
        {
            Transient[] members = [.. group];
            Site? place = known[group.Key].FirstOrDefault();
            double y = place?.Y ?? members.Average(member => placeOf(member).Y);
            double x = place?.X ?? members.Average(member => placeOf(member).X);
            sites.Add(new Site(
                group.Key,
                y,
                x,
                CommonestKind(members),
                members.Length,
                MovieClock.PerMinute(members.Length, observed.SecondsAt(y, x)),
                Sample.Of(members.Select(member => member[EventColumns.Amplitude])).Mean));
        }

        return new Sites(sites) { Radius = grouped?.Radius };
    }

    /// <summary>Puts each event that a review added in the nearest site within reach, or in a new one.</summary>
    /// <param name="added">The events, in time order.</param>
    /// <param name="detected">The detector's events, whose sites' ids are taken.</param>
    /// <param name="facts">The movie.</param>
    public static List<Transient> Place(IEnumerable<Transient> added, Events detected, MovieFacts facts)
    {
        double radius = facts.SiteRadius;
        var observed = new ObservedTime(facts, 0, facts.Bounds.Frames, null);
        List<Site> sites = [.. Of(detected, facts.Sites, observed, transient => facts.Reference.FromOriginal(transient.Peak))];
        int lastId = sites.Concat(facts.Sites ?? new Sites([])).Select(site => site.Id).DefaultIfEmpty().Max();
        var placed = new List<Transient>();
        foreach (Transient transient in added)
        {
            Voxel at = facts.Reference.FromOriginal(transient.Peak);
            double DistanceTo(Site site) => double.Hypot(site.Y - at.Y, site.X - at.X);
            Site? nearest = sites.Where(site => DistanceTo(site) <= radius).MinBy(DistanceTo);
            if (nearest is null)
            {
                nearest = new Site(++lastId, at.Y, at.X, transient.Kind, 0, double.NaN, double.NaN);
                sites.Add(nearest);
            }

            placed.Add(transient.With(EventColumns.Site, nearest.Id));
        }

        return placed;
    }

    private static bool HasSite(Transient transient) => double.IsInteger(transient[EventColumns.Site]);

    private static int IdOf(Transient transient) => (int)transient[EventColumns.Site];

    // Where kinds tie, the clearest event decides.
    private static string CommonestKind(Transient[] members) =>
        members.OrderByDescending(member => member[EventColumns.Snr])
            .GroupBy(member => member.Kind)
            .MaxBy(kind => kind.Count())!
            .Key;
}
