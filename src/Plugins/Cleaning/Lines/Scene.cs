namespace AstroBeats.Plugins;

/// <summary>The resting image, parted into the background and the specimen that stands above it.</summary>
internal sealed class Scene
{
    private const int SampledPixels = 10_000;
    private const double FloorQuantile = 0.2;
    private const double BrightQuantile = 0.95;

    // The glow around a dendrite changes the background by about this share of the dendrite's light.
    private const float FinestShare = 0.003f;

    // The background is the darker half of the field, and whatever else lies within this many σ of the floor.
    // The glow around a dendrite follows the dendrite, and must stay out.
    private const float BackgroundSigmas = 0.7f;

    /// <param name="resting">The resting image.</param>
    /// <param name="field">Its size.</param>
    /// <param name="inView">0 where a pixel is always left out, and 1 elsewhere.</param>
    /// <param name="noise">A typical pixel's standard deviation.</param>
    public Scene(float[] resting, Region field, float[] inView, float noise)
    {
        Resting = resting;
        Field = field;

        // Noise in the resting image would otherwise pass for structure that no frame repeats.
        float[] smooth = Filter.Smooth(resting, field.Height, field.Width, Filter.Gaussian(1, 2));
        float[] sample = [.. Tiles.Spread(field.Area, SampledPixels).Where(i => inView[i] > 0).Select(i => smooth[i])];
        Floor = Robust.Quantile(sample, FloorQuantile);
        float brightest = Math.Max(Robust.Median(sample), Floor + (BackgroundSigmas * noise));
        Finest = FinestShare * (Robust.Quantile(sample, BrightQuantile) - Floor);
        Structure = new float[field.Area];
        IsBackground = new float[field.Area];
        for (int i = 0; i < field.Area; i++)
        {
            Structure[i] = (smooth[i] - Floor) * inView[i];
            IsBackground[i] = smooth[i] <= brightest ? inView[i] : 0;
        }
    }

    /// <summary>The least change that means anything. It matters in a movie without noise.</summary>
    public float Finest { get; }

    public Region Field { get; }

    public float[] Resting { get; }

    /// <summary>The background's level.</summary>
    public float Floor { get; }

    /// <summary>The specimen's light above <see cref="Floor"/>.</summary>
    public float[] Structure { get; }

    /// <summary>1 in the background, and 0 on the specimen.</summary>
    public float[] IsBackground { get; }
}
