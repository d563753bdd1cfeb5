namespace AstroBeats.Plugins;

/// <summary>
/// Finds the peak that a mask belongs to. A network's probabilities are flat over an event, so they cannot say.
/// </summary>
/// <param name="rise">Each pixel's rise over its resting level.</param>
/// <param name="scale">The movie's scale.</param>
internal sealed class PeakFinder(Movie rise, Calibration scale)
{
    private const int MostStrides = 8;

    // A stride stays within one event, and the blur is about the size of a spine's head.
    private static readonly Distance StrideLength = Distance.Microns(1);
    private static readonly Duration StrideTime = Duration.Seconds(0.2);
    private static readonly Distance BlurSigma = Distance.Microns(0.25);
    private static readonly Distance BlurRadius = Distance.Microns(0.6);

    private readonly int stridePixels = scale.WholePixels(StrideLength);
    private readonly int strideFrames = scale.WholeFrames(StrideTime);
    private readonly float[] weights = Filter.Gaussian(scale.Pixels(BlurSigma), scale.WholePixels(BlurRadius));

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
        Voxel peak = default;
        float highest = float.NegativeInfinity;
        rise.Scan(read, (frame, pixels) =>
        {
            Filter.Smooth(pixels, read.Region, weights, smooth, region);
            for (int i = 0; i < smooth.Length; i++)
            {
                var voxel = new Voxel(frame, region.Top + (i / region.Width), region.Left + (i % region.Width));
                if (smooth[i] > highest && isAllowed(voxel))
                {
                    peak = voxel;
                    highest = smooth[i];
                }
            }
        });
        return peak;
    }
}
