namespace AstroBeats.Plugins;

/// <summary>The specimen at rest, in pixels or in cells.</summary>
/// <param name="Field">The size of the images.</param>
/// <param name="Binning">Pixels along the side of a cell.</param>
/// <param name="Resting">The resting light.</param>
/// <param name="Structure">The resting light above the background: the part that a gain multiplies.</param>
/// <param name="Live">1 where the image follows the light, else 0.</param>
internal sealed record RestingImage(Region Field, int Binning, float[] Resting, float[] Structure, float[] Live)
{
    private const int SampledPixels = 20_000;

    // The darkest fifth of the field is taken to hold only the camera's offset and stray light.
    private const double BackgroundQuantile = 0.2;

    public static RestingImage Of(float[] resting, Region field, float[] live)
    {
        float[] structure = new float[resting.Length];
        Rows.Scale(resting, 1, -Quantile(resting, live, BackgroundQuantile), structure);
        Rows.Multiply(structure, live, structure);
        return new RestingImage(field, 1, resting, structure, live);
    }

    /// <summary>A quantile of <see cref="Structure"/>, where the image is live.</summary>
    public float StructureAt(double quantile) => Quantile(Structure, Live, quantile);

    /// <summary>The same in cells. A cell is as live as the mean of its pixels.</summary>
    public RestingImage Binned(int factor)
    {
        var cells = new Region(0, 0, Field.Height / factor, Field.Width / factor);
        float[] Bin(float[] image) => Imaging.Binning.Mean(image, Field.Height, Field.Width, factor);
        return factor == 1 ? this : new RestingImage(cells, Binning * factor, Bin(Resting), Bin(Structure), Bin(Live));
    }

    private static float Quantile(float[] image, float[] live, double quantile) => Robust.Quantile(
        [.. Tiles.Spread(image.Length, SampledPixels).Where(i => live[i] > 0).Select(i => image[i])], quantile);
}
