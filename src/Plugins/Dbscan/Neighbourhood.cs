namespace AstroBeats.Plugins;

/// <summary>
/// One row of a neighbourhood: the columns within <paramref name="Half"/> of the centre's, some frames and rows away.
/// </summary>
internal sealed record NeighbourRow(int Frames, int Rows, int Half, double SquaredDistance);

/// <summary>The cells within reach of a cell, as rows, nearest first. Distances are in units of the radii.</summary>
internal sealed record Neighbourhood(NeighbourRow[] Rows, double SpaceRadius)
{
    public Adjacency Adjacency { get; } = new(Rows.Select(row => (row.Frames, row.Rows, row.Half)));

    /// <summary>An ellipsoid with radii in movie pixels and frames, on a map's grid.</summary>
    /// <remarks>
    /// A radius above zero always reaches the next cell or frame; a scale in µm or seconds would otherwise tear
    /// every event apart on a coarse or slow recording.
    /// </remarks>
    public static Neighbourhood Ellipsoid(SignalMap map, double pixels, double frames)
    {
        double space = pixels > 0 ? Math.Max(1, pixels / map.Binning) : 0.5;
        double time = frames > 0 ? Math.Max(1, frames) : 0.5;
        int frameReach = (int)Math.Min(time + 1e-9, map.Frames);
        int rowReach = (int)Math.Min(space + 1e-9, map.Height);
        var rows = new List<NeighbourRow>();
        for (int dt = -frameReach; dt <= frameReach; dt++)
        {
            for (int dy = -rowReach; dy <= rowReach; dy++)
            {
                double squared = (dt * dt / (time * time)) + (dy * dy / (space * space));
                if (squared <= 1 + 1e-9)
                {
                    rows.Add(new NeighbourRow(dt, dy, (int)Math.Min(space * Math.Sqrt(1 + 1e-9 - squared), map.Width), squared));
                }
            }
        }

        return new Neighbourhood([.. rows.OrderBy(row => row.SquaredDistance)], space);
    }
}
