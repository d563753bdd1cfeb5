namespace AstroBeats.Simulator;

/// <summary>A round Gaussian of light.</summary>
internal static class Spot
{
    /// <summary>The number of σ beyond which a Gaussian's light is lost in any noise.</summary>
    public const double Reach = 3.5;

    /// <summary>The pixels that hold the light of spots at these places.</summary>
    public static Region Around(double sigma, params ReadOnlySpan<Place> places)
    {
        var centres = new Voxel[places.Length];
        for (int i = 0; i < places.Length; i++)
        {
            centres[i] = new Voxel(0, (int)Math.Round(places[i].Y), (int)Math.Round(places[i].X));
        }

        return Box.Around(centres).Region.Grow((int)Math.Ceiling(Reach * sigma));
    }

    public static double Shape(double distance, double sigma) => Math.Exp(-distance * distance / (2 * sigma * sigma));

    public static void Add(Place centre, double sigma, double height, Region region, Span<float> pixels)
    {
        Region lit = Around(sigma, centre).Intersect(region);
        for (int y = lit.Top; y < lit.Bottom; y++)
        {
            for (int x = lit.Left; x < lit.Right; x++)
            {
                pixels[region.IndexOf(y, x)] += (float)(height * Shape(centre.DistanceTo(new Place(y, x)), sigma));
            }
        }
    }
}
