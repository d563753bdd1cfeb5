using System.Globalization;

namespace AstroBeats.Plugins.Nd2;

/// <summary>How an ND2 frame is stored: a time stamp, then padded rows in which each pixel's channels lie side by side.</summary>
internal sealed record FrameFormat(int Height, int Width, Raster Raster, bool IsCompressed)
{
    public const int StampBytes = sizeof(double);

    // Values of eCompression and ePixelType.
    private const int Lossless = 0;
    private const int Uncompressed = 2;
    private const int RealPixels = 2;

    private const int RowAlignment = 4;
    private const int MostBytes = 1 << 30;

    /// <summary>The size of the pixels, once decoded.</summary>
    public int Bytes => Height * Raster.RowBytes;

    public static FrameFormat Read(Variant attributes, InputFile file)
    {
        double compression = attributes.Number("eCompression") ?? Uncompressed;
        if (compression is not (Lossless or >= Uncompressed))
        {
            throw Nd2Reader.Refusal(file.Path, "a Nikon ND2 file with lossy compression");
        }

        int bits = attributes.Count("uiBpcInMemory");
        bool isReal = bits == 32 && (attributes.Number("ePixelType") ?? RealPixels) == RealPixels;
        var type = new SampleType(isReal ? SampleKind.FloatingPoint : SampleKind.UnsignedInteger, bits);
        var raster = new Raster(type, attributes.Count("uiWidthBytes"), attributes.Count("uiComp"));
        var format = new FrameFormat(attributes.Count("uiHeight"), attributes.Count("uiWidth"), raster, compression == Lossless);
        return format.IsPossible()
            ? format
            : throw file.Damaged($"it claims frames of {format.Width}×{format.Height} pixels, with {raster.Step} channels "
                + $"of {bits} bits in rows of {raster.RowBytes} bytes");
    }

    /// <summary>
    /// The format of a file that has lost its attributes, from the size that the user gives as in <c>--axes TY512X512</c>.
    /// Null when none is given, or when no depth makes frames of that size fill their chunks exactly.
    /// </summary>
    public static FrameFormat? Given(string? axes, int components, long chunkBytes)
    {
        if (axes?.ToUpperInvariant().Split('Y', 'X') is not [_, string rows, string columns]
            || !int.TryParse(rows.Trim('=', ',', ' '), CultureInfo.InvariantCulture, out int height)
            || !int.TryParse(columns.Trim('=', ',', ' '), CultureInfo.InvariantCulture, out int width))
        {
            return null;
        }

        SampleType[] types = [new(SampleKind.UnsignedInteger, 16), new(SampleKind.UnsignedInteger, 8)];
        foreach (SampleType type in types)
        {
            double rowBytes = RowAlignment * Math.Ceiling((double)width * components * type.Bytes / RowAlignment);
            var format = new FrameFormat(height, width, new Raster(type, (int)rowBytes, components), IsCompressed: false);
            if (format.IsPossible() && format.Bytes + StampBytes == chunkBytes)
            {
                return format;
            }
        }

        return null;
    }

    private bool IsPossible() => Raster is { Type.Bits: 8 or 16 or 32, Step: > 0 } && Height > 0 && Width > 0
        && Raster.RowBytes >= (double)Width * Raster.Step * Raster.Type.Bytes
        && (long)Height * Raster.RowBytes <= MostBytes;
}
