namespace AstroBeats.Engine;

/// <summary>
/// A movie given by a formula. It refuses reads outside itself, which a file might answer with the wrong pixels.
/// </summary>
internal sealed class ComputedMovie(Box bounds, Func<Voxel, float> valueAt, Action<int>? onRead)
    : Movie(bounds.Frames, bounds.Region.Height, bounds.Region.Width)
{
    public override void Read(int frame, Region region, Span<float> pixels)
    {
        if (frame < 0 || frame >= Frames || (region.Area != 0 && region.Intersect(Field) != region))
        {
            throw new InvalidOperationException(
                $"It read frame {frame}, rows {region.Top} to {region.Bottom - 1}, columns {region.Left} to {region.Right - 1}, "
                    + "which is outside the source. Clip boxes with Intersect(source.Bounds).");
        }

        onRead?.Invoke(region.Area);
        for (int y = region.Top, index = 0; y < region.Bottom; y++)
        {
            for (int x = region.Left; x < region.Right; x++)
            {
                pixels[index++] = valueAt(new Voxel(frame, y, x));
            }
        }
    }
}

/// <summary>A signal map given by a formula over the movie's voxels, taken at the first pixel of each cell.</summary>
internal sealed class ComputedMap : SignalMap
{
    private readonly ComputedMovie cells;

    public ComputedMap(Movie movie, int binning, Func<Voxel, float> valueAt, Action<int>? onRead)
        : base(movie, binning) =>
            cells = new ComputedMovie(Bounds, cell => valueAt(cell with { Y = cell.Y * binning, X = cell.X * binning }), onRead);

    public override void Read(int frame, Region region, Span<float> pixels) => cells.Read(frame, region, pixels);
}
