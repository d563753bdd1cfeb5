namespace AstroBeats.Plugins;

/// <summary>
/// Finds where an event is brightest. Along a dendrite many pixels lie within the noise of the top, and the highest of them is
/// anywhere among them. The middle of those that could be the top is nearer the truth.
/// </summary>
internal static class Brightest
{
    // The image is smoothed until its top is this many σ. More would favour a broad spot over a brighter sharp one.
    private const float WantedSnr = 18;

    // A pixel's chance of being the top falls by e for each this many σ that it lies below the highest.
    private const float Softness = 2;

    // Smoothing and the baseline shift a pixel by about this share, so two spots that differ by less are a tie.
    private const float Tie = 0.03f;

    // The pixel's own chance counts to this power, which keeps the choice on the dendrite.
    private const float OwnWeight = 0.03f;

    // The blurs that are tried in turn, by their σ in pixels.
    private static readonly float[][] Blurs = Array.ConvertAll([0.4, 0.6, 0.9, 1.4, 2], sigma => Filter.Gaussian(sigma, 4));

    // This gathers the pixels that could be the top.
    private static readonly float[] Broad = Filter.Gaussian(4.5, 11);

    /// <summary>One of <paramref name="pixels"/>, which index an image with this noise in each pixel.</summary>
    public static int Of(float[] image, Region region, int[] pixels, float noise)
    {
        // An event brings shot noise of its own, which on unlit ground is far more than the resting frames have.
        noise = Math.Max(noise, Roughness(image, region, pixels));
        float[] smooth = image;
        int highest = pixels[0];
        float left = noise;
        foreach (float[] blur in Blurs)
        {
            smooth = Filter.Smooth(image, region.Height, region.Width, blur);
            highest = pixels.MaxBy(pixel => smooth[pixel]);
            left = noise * (float)Reductions.Dot(blur, blur);
            if (smooth[highest] >= WantedSnr * left)
            {
                break;
            }
        }

        float step = float.Hypot(Softness * left, Tie * smooth[highest]);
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

    // The second difference down and then across passes noise, times 6, and next to nothing that the optics could form.
    private static float Roughness(float[] image, Region region, int[] pixels)
    {
        float[] bends = Filter.Smooth(image, region.Height, region.Width, [1, -2, 1]);
        return MathF.Sqrt(pixels.Average(pixel => bends[pixel] * bends[pixel])) / 6;
    }
}
