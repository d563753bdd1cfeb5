namespace AstroBeats.Plugins;

/// <summary>
/// Fits a large change of focus over a whole frame, as a mix of the resting image's blurs at several widths.
/// One blur alone would leave a wide, faint ring around every dendrite.
/// </summary>
internal sealed class FocusFit
{
    // The first step sees events at their full height. Later ones cap what is left, so that events count for little.
    private const int Steps = 3;

    private readonly float[][] images;
    private readonly float[][] weighted;
    private readonly double[] inverse;
    private readonly float[] limits;

    /// <param name="likeness">The resting image.</param>
    /// <param name="model">The same in cells.</param>
    /// <param name="binning">Pixels along the side of a cell.</param>
    /// <param name="weights">One over each cell's noise variance.</param>
    /// <param name="limits">The most that a cell's misfit counts for.</param>
    public FocusFit(Likeness likeness, ChangeModel model, int binning, float[] weights, float[] limits)
    {
        this.limits = limits;
        images =
            [model.Images[(int)Term.Offset], model.Structure, .. likeness.Blurrings.Select(b => likeness.Binned(b, binning))];
        weighted = Array.ConvertAll(images, image => image.Zip(weights, (value, weight) => value * weight).ToArray());
        inverse = [.. from image in images from other in weighted select Reductions.Dot(image, other)];
        for (int term = 0; term < images.Length; term++)
        {
            // The blurs are much alike, and the sums were rounded to floats.
            const double Ridge = 1e-5;
            inverse[term * (images.Length + 1)] *= 1 + Ridge;
        }

        SmallMatrix.Invert(inverse, images.Length);
    }

    /// <summary>How much of each blur a frame holds, times its gain.</summary>
    /// <param name="light">The frame's cells above the background. They are overwritten.</param>
    public float[] Fit(Span<float> light)
    {
        using var capped = new Scratch(light.Length);
        float[] amounts = new float[images.Length];
        for (int step = 0; step < Steps; step++)
        {
            Span<float> misfit = capped.Span;
            for (int i = 0; i < misfit.Length; i++)
            {
                misfit[i] = step == 0 ? light[i] : float.ClampNative(light[i], -limits[i], limits[i]);
            }

            double[] sums = Array.ConvertAll(weighted, image => Reductions.Dot(capped.Span, image));
            for (int term = 0; term < images.Length; term++)
            {
                float change = (float)sums.Select((sum, other) => sum * inverse[(term * images.Length) + other]).Sum();
                amounts[term] += change;
                Rows.Add(images[term], -change, light);
            }
        }

        return amounts[^Likeness.Widths.Length..];
    }
}
