namespace AstroBeats.Imaging;

/// <summary>Tells the neuron from the background in a mean image.</summary>
public static class Foreground
{
    private const int Bins = 256;

    // Takes the noise out of the mean image, so that single bright pixels do not count as neuron.
    private static readonly float[] Blur = Filter.Gaussian(sigma: 1, radius: 3);

    /// <summary>
    /// The triangle threshold (Zack et al. 1977): the level whose histogram bar lies furthest below the line from the
    /// tallest bar to the brightest one. It suits an image that is mostly dark background.
    /// </summary>
    public static float TriangleThreshold(float[] image)
    {
        float least = image.Min();
        float step = (image.Max() - least) / Bins;
        if (step <= 0)
        {
            return least;
        }

        int[] counts = new int[Bins];
        foreach (float value in image)
        {
            counts[Math.Min(Bins - 1, (int)((value - least) / step))]++;
        }

        int tallest = Array.IndexOf(counts, counts.Max());
        long DepthBelowLine(int bin) => ((long)counts[tallest] * (Bins - 1 - bin)) - ((long)counts[bin] * (Bins - tallest));
        int level = Enumerable.Range(tallest, Bins - tallest).MaxBy(DepthBelowLine);
        return least + ((level + 0.5f) * step);
    }

    /// <summary>The pixels over the triangle threshold, and those within <paramref name="margin"/> pixels of one.</summary>
    public static DendriteMask Find(float[] mean, int height, int width, int margin)
    {
        float[] smooth = Filter.Smooth(mean, height, width, Blur);
        float threshold = TriangleThreshold(smooth);
        float[] lit = Array.ConvertAll(smooth, value => value > threshold ? 1f : 0);
        int reach = Math.Min(margin, Math.Max(height, width));
        float[] near = Filter.Smooth(lit, height, width, Filter.TopHat((2 * reach) + 1));
        return new DendriteMask(Array.ConvertAll(near, value => value > 0), height, width);
    }
}
