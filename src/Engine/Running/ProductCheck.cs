namespace AstroBeats.Engine;

/// <summary>Catches a product that does not fit the movie at the stage that made it, not in a later one.</summary>
internal static class ProductCheck
{
    public static void Fits(object product, Movie movie)
    {
        Box bounds = movie.Bounds;
        bool Inside(Voxel peak, Box extent) => bounds.Contains(peak) && extent.Intersect(bounds) == extent;

        bool fits = product switch
        {
            Movie or Residual => ((FrameSource)product).Bounds == bounds,
            SignalMap map => map.Field.Area > 0
                && (map.Frames, map.Height, map.Width) == (movie.Frames, movie.Height / map.Binning, movie.Width / map.Binning),
            DendriteMask mask => (mask.Height, mask.Width) == (movie.Height, movie.Width),
            NamedRegions regions => regions.Names.Count == 0 || Covers(regions, movie),
            CentreLines lines => lines.All(piece => movie.Field.Contains(piece.Y, piece.X)),
            ActionPotentials spikes => spikes.All(spike =>
                spike.Cell is null || (spike.Cell.Height, spike.Cell.Width) == (movie.Height, movie.Width)),
            Drift drift => drift.Count == movie.Frames,
            Detections detections => detections.All(detection => Inside(detection.Peak, detection.Extent)),
            Events events => events.All(transient => Inside(transient.Peak, transient.Extent)),
            _ => true,
        };
        if (!fits)
        {
            throw new InvalidOperationException(
                $"Its {product.GetType().Name} does not fit the movie " +
                $"of {movie.Frames} frames of {movie.Width}×{movie.Height} pixels.");
        }
    }

    private static bool Covers(NamedRegions regions, Movie movie) =>
        regions.Width == movie.Width
        && regions.Labels.Length == movie.Field.Area
        && !regions.Labels.Span.ContainsAnyExceptInRange(0, regions.Names.Count);
}
