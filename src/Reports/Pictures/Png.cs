using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Formats.Png;
using SixLabors.ImageSharp.PixelFormats;

namespace AstroBeats.Reports;

/// <summary>Writes 8-bit PNG images with ImageSharp.</summary>
internal static class Png
{
    private const int Colours = 3;

    // The default one would load every other format.
    private static readonly Configuration Bare = new();

    /// <param name="stream">Where to write.</param>
    /// <param name="pixels">Row after row: one byte a pixel for grey or a palette, else red, green and blue.</param>
    /// <param name="height">The number of rows.</param>
    /// <param name="width">The number of columns.</param>
    /// <param name="palette">Red, green and blue for each index.</param>
    public static void Write(Stream stream, byte[] pixels, int height, int width, byte[]? palette = null)
    {
        if (palette is not null)
        {
            // ImageSharp only writes a palette that it has matched colours to itself, which is slow and not exact.
            Encode<Rgb24>(stream, LookUp(pixels, palette), height, width, PngColorType.Rgb);
        }
        else if (pixels.Length == height * width)
        {
            Encode<L8>(stream, pixels, height, width, PngColorType.Grayscale);
        }
        else
        {
            Encode<Rgb24>(stream, pixels, height, width, PngColorType.Rgb);
        }
    }

    /// <summary>The image as an address that holds it, for a self-contained page.</summary>
    public static string DataUri(byte[] pixels, int height, int width, byte[]? palette = null)
    {
        var stream = new MemoryStream();
        Write(stream, pixels, height, width, palette);
        return "data:image/png;base64," + Convert.ToBase64String(stream.GetBuffer(), 0, (int)stream.Length);
    }

    // Every run writes pictures, so speed counts for more than size.
    private static void Encode<TPixel>(Stream stream, byte[] pixels, int height, int width, PngColorType kind)
        where TPixel : unmanaged, IPixel<TPixel>
    {
        using var image = Image.WrapMemory<TPixel>(Bare, pixels.AsMemory(), width, height);
        var encoder = new PngEncoder
        {
            ColorType = kind,
            BitDepth = PngBitDepth.Bit8,
            FilterMethod = PngFilterMethod.Up,
            CompressionLevel = PngCompressionLevel.BestSpeed,
            IgnoreMetadata = true,
        };
        encoder.Encode(image, stream);
    }

    private static byte[] LookUp(byte[] indices, byte[] palette)
    {
        byte[] colours = new byte[Colours * indices.Length];
        for (int i = 0; i < indices.Length; i++)
        {
            palette.AsSpan(Colours * indices[i], Colours).CopyTo(colours.AsSpan(Colours * i));
        }

        return colours;
    }
}
