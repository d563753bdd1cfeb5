namespace AstroBeats.Plugins;

/// <summary>The pixels of an image of an event that lie above a share of its peak.</summary>
internal sealed record Contour(int Peak, float Height, int[] Pixels)
{
    /// <summary>Smooths the image, finds its peak among the seeds, and floods outwards from the seeds that are high enough.</summary>
    /// <param name="image">The event's light.</param>
    /// <param name="region">What the image covers.</param>
    /// <param name="blur">The smoothing's σ, in pixels.</param>
    /// <param name="level">The share of the peak.</param>
    /// <param name="seeds">Pixels known to be the event's, at least one.</param>
    /// <param name="claimed">Pixels that are not to be entered.</param>
    public static Contour Trace(float[] image, Region region, double blur, double level, int[] seeds, bool[] claimed)
    {
        int width = region.Width;
        image = blur < 0.3 ? image : Filter.Smooth(image, region.Height, width, Filter.Gaussian(blur, (int)Math.Ceiling(2.2 * blur)));
        int peak = seeds[0];
        foreach (int seed in seeds)
        {
            peak = image[seed] > image[peak] ? seed : peak;
        }

        float floor = (float)(level * image[peak]);
        bool[] seen = [.. claimed];
        var pixels = new List<int> { peak };
        seen[peak] = true;
        void Enter(int pixel)
        {
            if (!seen[pixel] && image[pixel] >= floor && floor > 0)
            {
                seen[pixel] = true;
                pixels.Add(pixel);
            }
        }

        foreach (int seed in seeds)
        {
            if (image[seed] >= 1.5f * floor)
            {
                Enter(seed);
            }
        }

        for (int i = 0; i < pixels.Count; i++)
        {
            int pixel = pixels[i], x = pixel % width;
            Enter(x > 0 ? pixel - 1 : pixel);
            Enter(x + 1 < width ? pixel + 1 : pixel);
            Enter(pixel >= width ? pixel - width : pixel);
            Enter(pixel + width < image.Length ? pixel + width : pixel);
        }

        pixels.Sort();
        return new Contour(peak, image[peak], [.. pixels]);
    }
}
