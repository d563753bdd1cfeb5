namespace AstroBeats.Engine;

/// <summary>Catches a product that does not fit the movie at the stage that made it, not in a later one.</summary>
internal static class ProductCheck
{
    public static void Fits(object product, Movie movie)
    {
        Box bounds = movie.Bounds;
        bool Inside(Voxel peak, ReadOnlyMemory<Voxel> voxels) =>
            bounds.Contains(peak) && Box.Around(voxels.Span) is var box && box.Intersect(bounds) == box;

        bool fits = product switch
        {
            Movie other => other.Bounds == bounds,
            SignalMap map => map.Frames == movie.Frames
                && (map.Height, map.Width) == (((movie.Height - 1) / map.Binning) + 1, ((movie.Width - 1) / map.Binning) + 1),
            DendriteMask mask => (mask.Height, mask.Width) == (movie.Height, movie.Width),
            Drift drift => drift.Count == movie.Frames,
            Detections detections => detections.All(detection => Inside(detection.Peak, detection.Voxels)),
            Events events => events.All(transient => Inside(transient.Peak, transient.Voxels)),
            _ => true,
        };
        if (!fits)
        {
            throw new InvalidOperationException(
                $"Its {product.GetType().Name} does not fit the movie of {movie.Frames} frames of {movie.Width}×{movie.Height} pixels.");
        }
    }
}
