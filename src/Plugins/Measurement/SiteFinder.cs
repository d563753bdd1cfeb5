namespace AstroBeats.Plugins;

/// <summary>An event with the centre of its outline.</summary>
internal sealed record Measured(Transient Event, double Y, double X);

/// <summary>Groups events that recur at one place. The host works out each site's rate and amplitude.</summary>
internal static class SiteFinder
{
    /// <summary>
    /// From the clearest event down, each joins the nearest site within the radius or founds one. Measuring from a site's
    /// centre, and not from its members, keeps a row of spines from chaining into one.
    /// </summary>
    public static (IEnumerable<Transient> Events, Sites Sites) Group(Measured[] events, Distance radius, Calibration scale)
    {
        var places = new List<Place>();
        foreach (Measured item in events.OrderByDescending(item => item.Event[EventColumns.Snr]))
        {
            Place? nearest = Nearest(places, item, scale.Pixels(radius), scale.PixelAspect);
            if (nearest is null)
            {
                nearest = new Place();
                places.Add(nearest);
            }

            nearest.Add(item);
        }

        Place[] ordered = [.. places.OrderBy(place => place.Members.Min(member => member.Id))];
        IEnumerable<Transient> placed =
            ordered.SelectMany((place, index) => place.Members.Select(member => member.With(EventColumns.Site, index + 1)));
        IEnumerable<Site> sites = ordered.Select((place, index) =>
            new Site(index + 1, place.Y, place.X, place.Members[0].Kind, place.Members.Count, double.NaN, double.NaN));
        return (placed, new Sites(sites) { Radius = radius });
    }

    private static Place? Nearest(List<Place> places, Measured item, double radius, double aspect)
    {
        Place? nearest = null;
        double least = radius * radius;
        foreach (Place place in places)
        {
            double down = aspect * (place.Y - item.Y);
            double squared = (down * down) + ((place.X - item.X) * (place.X - item.X));
            if (squared <= least)
            {
                nearest = place;
                least = squared;
            }
        }

        return nearest;
    }

    private sealed class Place
    {
        public List<Transient> Members { get; } = [];

        public double Y { get; private set; }

        public double X { get; private set; }

        public void Add(Measured item)
        {
            Members.Add(item.Event);
            Y += (item.Y - Y) / Members.Count;
            X += (item.X - X) / Members.Count;
        }
    }
}
