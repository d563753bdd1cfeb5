namespace AstroBeats.Plugins;

/// <summary>
/// Finds where an event is brightest. Along a dendrite many pixels lie within the noise of the top, and the highest of them is
/// anywhere among them. The middle of those that could be the top is nearer the truth.
/// </summary>
internal static class Brightest
{
    // An image whose top is this many σ is clear.
    private const float ClearSnr = 18;

    // A pixel's chance of being the top falls by e for each this many σ that it lies below the highest.
    private const float Softness = 2;

    // Smoothing and the baseline shift a pixel by about this share, so two spots that differ by less are a tie.
    private const float Tie = 0.03f;

    // The pixel's own chance counts to this power, which keeps the choice on the dendrite.
    private const float OwnWeight = 0.03f;

    // These even out the single pixels of a faint and of a clear image. More would favour a broad spot over a brighter sharp one.
    private static readonly float[] Faint = Filter.Gaussian(0.6, 2);
    private static readonly float[] Clear = Filter.Gaussian(0.4, 1);

    // This gathers the pixels that could be the top.
    private static readonly float[] Broad = Filter.Gaussian(4.5, 11);

    /// <summary>One of <paramref name="pixels"/>, which index an image with this noise in each pixel.</summary>
    public static int Of(float[] image, Region region, int[] pixels, float noise)
    {
        float[] fine = pixels.Max(pixel => image[pixel]) > ClearSnr * noise ? Clear : Faint;
        float[] smooth = Filter.Smooth(image, region.Height, region.Width, fine);
        int highest = pixels.MaxBy(pixel => smooth[pixel]);
        float step = float.Hypot(Softness * noise * (float)Reductions.Dot(fine, fine), Tie * smooth[highest]);
        if (!(step > 0))
        {
            return highest;
        }

        float[] chances = new float[image.Length];
        foreach (int pixel in pixels)
        {
            chances[pixel] = MathF.Exp((smooth[pixel] - smooth[highest]) / step);
        }

        float[] gathered = Filter.Smooth(chances, region.Height, region.Width, Broad);
        return pixels.MaxBy(pixel => gathered[pixel] * MathF.Pow(chances[pixel], OwnWeight));
    }
}
