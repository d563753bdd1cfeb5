namespace AstroBeats.Formats;

/// <summary>Reads a PNG or BMP as a mask: each pixel's greatest colour value, and 0 where it is transparent.</summary>
internal static class PictureMask
{
    private const int Opacity = 3;
    private const int FullPaletteBytes = 3 * 256;

    /// <summary>Nothing is decoded unless the image has the given size.</summary>
    public static float[] Read(InputFile file, int height, int width)
    {
        var picture = new PictureFile(file);
        MaskReader.CheckSize(file.Path, picture.Height, picture.Width, height, width);
        float[] samples = new float[height * width * PictureDecoder.Samples];
        PictureDecoder.TypeOf(picture).Convert(PictureDecoder.Colours(picture), 0, 1, samples);
        Dictionary<(float, float, float), int>? indices = picture is { IsPng: true, HasPalette: true } ? FullPalette(file) : null;
        float[] values = new float[height * width];
        for (int pixel = 0; pixel < values.Length; pixel++)
        {
            ReadOnlySpan<float> colour = samples.AsSpan(pixel * PictureDecoder.Samples);
            float value = indices?.GetValueOrDefault((colour[0], colour[1], colour[2]))
                ?? Math.Max(colour[0], Math.Max(colour[1], colour[2]));
            values[pixel] = colour[Opacity] == 0 ? 0 : value;
        }

        return values;
    }

    // ImageJ saves a mask's values as indices into a full table, which may be inverted. A short table holds the colours meant.
    private static Dictionary<(float, float, float), int>? FullPalette(InputFile file)
    {
        ReadOnlySpan<byte> palette = PictureDecoder.Chunk(file, file.Read(0, file.Length), "PLTE"u8);
        if (palette.Length != FullPaletteBytes)
        {
            return null;
        }

        var indices = new Dictionary<(float, float, float), int>();
        foreach (var (index, colour) in palette.ToArray().Chunk(3).Index())
        {
            indices.TryAdd((colour[0], colour[1], colour[2]), index);
        }

        return indices;
    }
}
