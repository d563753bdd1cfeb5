namespace AstroBeats.Plugins;

/// <summary>Finds the peak that a mask belongs to. A network's probabilities are flat over an event, so they cannot say.</summary>
/// <param name="rise">Each pixel's rise over its resting level.</param>
/// <param name="scale">The movie's scale.</param>
internal sealed class PeakFinder(Movie rise, Calibration scale)
{
    private const int MostStrides = 8;

    private readonly int stridePixels = scale.WholePixels(Distance.Microns(1)), strideFrames = scale.WholeFrames(Duration.Seconds(0.2));
    private readonly float[] weights = Filter.Gaussian(scale.Pixels(Distance.Microns(0.25)), scale.WholePixels(Distance.Microns(0.6)));

    /// <summary>
    /// Climbs from the mask's brightest voxel until none nearby is brighter. A network often marks a wide event in pieces,
    /// or only its rim; each piece then leads to the same peak.
    /// </summary>
    public Voxel Locate(Voxel[] voxels)
    {
        HashSet<Voxel> mask = [.. voxels];
        Voxel peak = Brightest(Box.Around(voxels), mask.Contains);
        for (int stride = 0; stride < MostStrides; stride++)
        {
            Voxel from = peak;
            peak = Brightest(
                Box.Of(from).Grow(strideFrames, stridePixels).Intersect(rise.Bounds),
                voxel => double.Hypot(voxel.Y - from.Y, voxel.X - from.X) <= stridePixels);
            if (peak == from)
            {
                break;
            }
        }

        return peak;
    }

    private Voxel Brightest(Box box, Func<Voxel, bool> isAllowed)
    {
        Box read = box.Grow(0, weights.Length / 2).Intersect(rise.Bounds);
        Region region = box.Region;
        float[] smooth = new float[region.Area];
        var (peak, highest) = (default(Voxel), float.NegativeInfinity);
        rise.Scan(read, (frame, pixels) =>
        {
            Filter.Smooth(pixels, read.Region, weights, smooth, region);
            for (int i = 0; i < smooth.Length; i++)
            {
                var voxel = new Voxel(frame, region.Top + (i / region.Width), region.Left + (i % region.Width));
                (peak, highest) = smooth[i] > highest && isAllowed(voxel) ? (voxel, smooth[i]) : (peak, highest);
            }
        });
        return peak;
    }
}
