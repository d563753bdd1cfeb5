namespace AstroBeats.Experiments;

/// <summary>Joins the sites of a field's movies into synapses.</summary>
internal static class SynapseFinder
{
    // An event centred nearer than this many µm to the edge is cut off and may be missed, so silence there proves nothing.
    private const double EdgeMargin = 0.5;

    /// <summary>The field's synapses from top to bottom, numbered after <paramref name="earlier"/> others.</summary>
    public static Synapse[] Find(SubjectField field, IReadOnlyList<Stretch> stretches, int earlier)
    {
        Stretch[] shown = [.. stretches.Where(stretch => field.PlacementOf(stretch.Film) is not null)];
        IEnumerable<MovieSite> sites =
            from stretch in shown
            from transient in stretch.Events
            group transient by (stretch.Film, Pixel: stretch.Film.SiteOf(transient)) into site
            let place = field.PlacementOf(site.Key.Film)!.ToReference(site.Key.Pixel.Y, site.Key.Pixel.X)
            select new MovieSite(site.Key.Film, site.Key.Pixel, place, [.. site]);
        Synapse Named(Cluster cluster, int index) =>
            new(earlier + index + 1, field, cluster.Centre, [.. shown.Select(stretch => Watch(cluster, field, stretch))]);
        return [.. Join(sites, field.Reference.SiteRadius).OrderBy(cluster => cluster.Centre.Y).Select(Named)];
    }

    // The busiest sites have the surest centres, so they go first. Measuring from a centre keeps a row of spines from chaining.
    private static List<Cluster> Join(IEnumerable<MovieSite> sites, double radius)
    {
        var clusters = new List<Cluster>();
        foreach (MovieSite site in sites.OrderByDescending(site => site.Events.Count))
        {
            Cluster? nearest = clusters.MinBy(cluster => cluster.Centre.DistanceTo(site.Place));
            if (nearest is null || nearest.Centre.DistanceTo(site.Place) > radius)
            {
                nearest = new Cluster();
                clusters.Add(nearest);
            }

            nearest.Add(site);
        }

        return clusters;
    }

    private static Activity Watch(Cluster cluster, SubjectField field, Stretch stretch)
    {
        MovieSite[] own = [.. cluster.Sites.Where(site => site.Film == stretch.Film)];
        Transient[] events = [.. own.SelectMany(site => site.Events).Where(stretch.Holds).OrderBy(transient => transient.Id)];
        var (y, x) = own.Length > 0 ? own[0].Pixel : field.PlacementOf(stretch.Film)!.FromReference(cluster.Centre);
        Grid grid = stretch.Film.Grid;
        double fromEdge = grid.PixelSize * Math.Min(Math.Min(y, grid.Height - 1 - y), Math.Min(x, grid.Width - 1 - x));
        bool isInView = events.Length > 0 || ((own.Length > 0 || fromEdge >= EdgeMargin) && stretch.Covers(y, x));
        return new Activity(stretch, y, x, events, isInView ? stretch.SecondsAt(y, x, stretch.Start, stretch.End) : 0);
    }

    private sealed record MovieSite(Film Film, (double Y, double X) Pixel, Point Place, IReadOnlyList<Transient> Events);

    private sealed class Cluster
    {
        private int events;

        public List<MovieSite> Sites { get; } = [];

        public Point Centre { get; private set; }

        public void Add(MovieSite site)
        {
            Sites.Add(site);
            events += site.Events.Count;
            double share = (double)site.Events.Count / events;
            Centre = new Point(double.Lerp(Centre.Y, site.Place.Y, share), double.Lerp(Centre.X, site.Place.X, share));
        }
    }
}
