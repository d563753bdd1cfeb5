namespace AstroBeats.Plugins;

/// <summary>The resting specimen, and how it changes as it goes out of focus.</summary>
internal sealed class Likeness
{
    private const int SampledPixels = 10_000;
    private const double FloorQuantile = 0.2;

    private readonly Lazy<float[][]> blurrings;

    public Likeness(float[] resting, Region field)
    {
        Field = field;
        Floor = Robust.Quantile(Array.ConvertAll(Tiles.Spread(field.Area, SampledPixels), i => resting[i]), FloorQuantile);
        Structure = new float[field.Area];
        Rows.Scale(resting, 1, -Floor, Structure);
        Blurring = Blur(Widths[0]);
        blurrings = new(() => [Blurring, .. Widths[1..].Select(Blur)]);
    }

    /// <summary>The σ of each of <see cref="Blurrings"/>, in pixels.</summary>
    public static int[] Widths { get; } = [1, 2, 4];

    /// <summary>
    /// What each of several blurs adds to <see cref="Structure"/>. Only a large change of focus needs them all.
    /// </summary>
    public float[][] Blurrings => blurrings.Value;

    public Region Field { get; }

    /// <summary>The background's level.</summary>
    public float Floor { get; }

    /// <summary>The specimen's light above <see cref="Floor"/>.</summary>
    public float[] Structure { get; }

    /// <summary>What one square pixel of blur adds to <see cref="Structure"/>.</summary>
    public float[] Blurring { get; }

    public float[] Binned(float[] image, int binning) => Binning.Mean(image, Field.Height, Field.Width, binning);

    private float[] Blur(int sigma)
    {
        float[] change = Filter.Smooth(Structure, Field.Height, Field.Width, Filter.Gaussian(sigma, 3 * sigma));
        Rows.Add(Structure, -1, change);
        return change;
    }
}
