namespace AstroBeats.Plugins;

/// <summary>An event with the centre of its outline.</summary>
internal sealed record Measured(Transient Event, double Y, double X);

/// <summary>Groups events that recur at one place.</summary>
internal static class SiteFinder
{
    /// <summary>
    /// From the clearest event down, each joins the nearest site within the radius or founds one. Measuring from a site's
    /// centre, and not from its members, keeps a row of spines from chaining into one.
    /// </summary>
    public static (IEnumerable<Transient> Events, Sites Sites) Group(Measured[] events, double radius, double minutes)
    {
        var places = new List<Place>();
        foreach (Measured item in events.OrderByDescending(item => item.Event["snr"]))
        {
            Place? nearest = null;
            double least = radius * radius;
            foreach (Place place in places)
            {
                double squared = ((place.Y - item.Y) * (place.Y - item.Y)) + ((place.X - item.X) * (place.X - item.X));
                (nearest, least) = squared <= least ? (place, squared) : (nearest, least);
            }

            if (nearest is null)
            {
                places.Add(nearest = new Place());
            }

            nearest.Add(item);
        }

        Place[] ordered = [.. places.OrderBy(place => place.Members.Min(member => member.Id))];
        return (
            ordered.SelectMany((place, index) => place.Members.Select(member => member.With("site", index + 1))),
            new Sites(ordered.Select((place, index) => new Site(
                index + 1,
                place.Y,
                place.X,
                place.Members.GroupBy(member => member.Kind).MaxBy(kind => kind.Count())!.Key,
                place.Members.Count,
                place.Members.Count / minutes,
                place.Members.Average(member => member["amplitude_dff"])))));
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
