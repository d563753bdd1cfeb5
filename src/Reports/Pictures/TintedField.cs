namespace AstroBeats.Reports;

/// <summary>The neuron in grey, with a colour laid over it where something happened.</summary>
internal static class TintedField
{
    // A palette has 256 colours: 32 greys, each in 8 strengths of tint.
    private const int Greys = 32;
    private const int Tints = 8;
    private const double WeakestTint = 0.3;
    private const double StrongestTint = 0.7;

    // The neuron is dimmed, so that the tint shows on its brightest parts too.
    private const double Brightest = 200;

    /// <summary>For how many frames each pixel of the field is in a box. Overlapping boxes add up.</summary>
    public static float[] FramesIn(IEnumerable<Box> boxes, Region field)
    {
        float[] frames = new float[field.Area];
        foreach (var alike in boxes.GroupBy(box => box.Region.Intersect(field), box => box.Frames))
        {
            Region region = alike.Key;
            int count = alike.Sum();
            for (int y = region.Top; y < region.Bottom && region.Width > 0; y++)
            {
                Span<float> row = frames.AsSpan(field.IndexOf(y, region.Left), region.Width);
                Imaging.Rows.Scale(row, 1, count, row);
            }
        }

        return frames;
    }

    /// <param name="image">The neuron.</param>
    /// <param name="field">The movie's pixels.</param>
    /// <param name="amounts">One for each of those. 0 is left grey, and the greatest gets the strongest tint.</param>
    /// <param name="colour">The tint, as 0xRRGGBB.</param>
    public static string ToDataUri(GreyImage image, Region field, float[] amounts, int colour)
    {
        float most = Math.Max(float.Epsilon, amounts.Max());
        byte[] tints = new byte[image.Pixels.Length];
        for (int pixel = 0; pixel < amounts.Length; pixel++)
        {
            int y = Math.Min(pixel / field.Width / image.Binning, image.Height - 1);
            int x = Math.Min(pixel % field.Width / image.Binning, image.Width - 1);
            ref byte tint = ref tints[(y * image.Width) + x];
            tint = Math.Max(tint, (byte)Math.Ceiling((Tints - 1) * (amounts[pixel] / most)));
        }

        byte[] indices = [.. image.Pixels.Zip(tints, (shade, tint) => (byte)((shade / (256 / Greys) * Tints) + tint))];
        return Png.DataUri(indices, image.Height, image.Width, PaletteOf(colour));
    }

    private static byte[] PaletteOf(int colour)
    {
        byte[] channels = [(byte)(colour >> 16), (byte)(colour >> 8), (byte)colour];
        return
        [
            .. from grey in Enumerable.Range(0, Greys)
               from tint in Enumerable.Range(0, Tints)
               let strength = tint == 0 ? 0 : double.Lerp(WeakestTint, StrongestTint, (tint - 1.0) / (Tints - 2))
               from channel in channels
               select (byte)double.Lerp(Brightest * grey / (Greys - 1), channel, strength),
        ];
    }
}
