namespace AstroBeats.Plugins;

/// <summary>The pixels of an image of an event that lie above a share of its peak.</summary>
internal sealed record Contour(float Height, int[] Pixels)
{
    // A blur narrower than this many pixels does nothing. A Gaussian is cut this many σ from its centre.
    private const double LeastBlur = 0.3;
    private const double KernelReach = 2.2;

    // A patch apart from the peak's belongs to the event when one of its seeds is this many times the contour's level.
    private const float SecondSpot = 1.5f;

    /// <summary>
    /// Smooths the image, finds its peak among the seeds, and takes the patches around the seeds that are high enough.
    /// </summary>
    /// <param name="image">The event's light.</param>
    /// <param name="region">What the image covers.</param>
    /// <param name="blur">The smoothing's σ, in pixels.</param>
    /// <param name="level">The share of the peak.</param>
    /// <param name="seeds">Pixels known to be the event's, at least one.</param>
    /// <param name="claimed">Pixels that are not to be entered.</param>
    public static Contour Trace(float[] image, Region region, double blur, double level, int[] seeds, bool[] claimed)
    {
        float[] smooth = blur < LeastBlur
            ? [.. image]
            : Filter.Smooth(image, region.Height, region.Width, Filter.Gaussian(blur, (int)Math.Ceiling(KernelReach * blur)));
        int peak = seeds.MaxBy(seed => smooth[seed]);
        float height = smooth[peak];
        float floor = (float)(level * height);
        if (!(floor > 0))
        {
            return new Contour(height, [peak]);
        }

        bool[] isStart = new bool[smooth.Length];
        foreach (int seed in seeds)
        {
            isStart[seed] = seed == peak || smooth[seed] >= SecondSpot * floor;
        }

        for (int pixel = 0; pixel < smooth.Length; pixel++)
        {
            smooth[pixel] = claimed[pixel] && pixel != peak ? 0 : Math.Max(0, smooth[pixel]);
        }

        List<int[]> patches = ConnectedComponents.Patches(smooth, region.Width, MathF.BitDecrement(floor));
        int[] pixels = [.. patches.Where(patch => Array.Exists(patch, pixel => isStart[pixel])).SelectMany(patch => patch)];
        Array.Sort(pixels);
        return new Contour(height, pixels);
    }
}
