namespace AstroBeats.Plugins;

/// <summary>Finds where a mask is brightest. A network's probabilities are flat over an event, so they cannot say.</summary>
internal static class PeakFinder
{
    public static Voxel Locate(Movie rise, Voxel[] voxels)
    {
        // The wider an event, the flatter its top, and the further noise would move its brightest pixel.
        int area = voxels.CountBy(voxel => voxel.Frame).Max(frame => frame.Value);
        double smoothing = Math.Clamp(Math.Sqrt(area / Math.PI) / 4, 1, 3);
        float[] weights = Filter.Gaussian(smoothing, (int)Math.Ceiling(2 * smoothing));
        Box box = Box.Around(voxels).Grow(0, weights.Length / 2).Intersect(rise.Bounds);
        float[] smooth = new float[box.Region.Area];
        ILookup<int, Voxel> byFrame = voxels.ToLookup(voxel => voxel.Frame);
        var (peak, highest) = (voxels[0], float.NegativeInfinity);
        rise.Scan(box, (frame, pixels) =>
        {
            Filter.Smooth(pixels, box.Region, weights, smooth, box.Region);
            foreach (Voxel voxel in byFrame[frame])
            {
                float value = smooth[box.Region.IndexOf(voxel.Y, voxel.X)];
                (peak, highest) = value > highest ? (voxel, value) : (peak, highest);
            }
        });
        return peak;
    }
}
