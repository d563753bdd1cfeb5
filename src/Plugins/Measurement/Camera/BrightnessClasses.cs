namespace AstroBeats.Plugins;

/// <summary>Samples of pixels of about the same resting brightness, from the darkest to the brightest.</summary>
internal static class BrightnessClasses
{
    private const int SampledPixels = 10_000;
    private const int FewestPixels = 40;
    private const int MostPixels = 1500;

    // A few dead pixels may lie below the darkest part.
    private const double DarkestQuantile = 0.01;

    // The outer part of each side may hold a registered movie's border.
    private const int BorderParts = 16;

    // The quantiles of brightness at which the classes end. The very brightest pixels are left out, as they may saturate.
    private static readonly double[] Ends = [0.1, 0.3, 0.5, 0.65, 0.75, 0.82, 0.87, 0.91, 0.94, 0.965, 0.985, 0.997];

    /// <summary>The classes' pixels, none of them at the field's edge, and the level of the field's darkest part.</summary>
    public static (int[][] Classes, float Darkest) Of(float[] resting, Region field, float[] inView)
    {
        float[] smooth = Filter.Smooth(resting, field.Height, field.Width, Filter.TopHat(3));
        Region inner = field.Grow(-1 - (Math.Min(field.Height, field.Width) / BorderParts));
        float[] sample = [.. Tiles.Spread(field.Area, SampledPixels).Where(i => inView[i] > 0).Select(i => smooth[i])];
        float[] ends = Array.ConvertAll(Ends, end => Robust.Quantile(sample, end));
        List<int>[] classes = Array.ConvertAll(ends, _ => new List<int>());
        for (int y = inner.Top; y < inner.Bottom; y++)
        {
            for (int pixel = field.IndexOf(y, inner.Left); pixel < field.IndexOf(y, inner.Right); pixel++)
            {
                int kind = 0;
                while (kind < ends.Length && smooth[pixel] > ends[kind])
                {
                    kind++;
                }

                if (kind < ends.Length && inView[pixel] > 0)
                {
                    classes[kind].Add(pixel);
                }
            }
        }

        int[][] sampled =
        [
            .. classes.Where(pixels => pixels.Count >= FewestPixels)
                .Select(pixels => Array.ConvertAll(Tiles.Spread(pixels.Count, MostPixels), k => pixels[k])),
        ];
        return (sampled, Robust.Quantile(sample, DarkestQuantile));
    }
}
