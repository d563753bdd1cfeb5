using static System.Buffers.Binary.BinaryPrimitives;

namespace AstroBeats.Formats;

/// <summary>
/// What the header of a PNG or BMP file says. It is read here, so that a size is checked before the library allocates for it.
/// </summary>
internal sealed class PictureFile
{
    // PNG's first chunk, and its bits for the kinds of pixel.
    private const int PngWidthAt = 16;
    private const int PngHeightAt = 20;
    private const int PngDepthAt = 24;
    private const int PngKindAt = 25;
    private const int PngPalette = 1;
    private const int PngColour = 2;

    // BMP's second header, whose first version has 16-bit sizes.
    private const int BmpHeaderAt = 14;
    private const int BmpWidthAt = 18;
    private const int BmpHeightAt = 22;
    private const int BmpDepthAt = 28;
    private const int FirstBmpHeaderBytes = 12;

    private const int HeaderBytes = 30;

    // More pixels than a byte can hold: deflated at one bit each, or in BMP's longest runs.
    private const long BestPngRatio = 8 * 1100;
    private const long BestBmpRatio = 128;

    public PictureFile(InputFile file)
    {
        File = file;
        ReadOnlySpan<byte> header = file.Read(0, HeaderBytes);
        IsPng = header.StartsWith(PngSignature);
        long width;
        long height;
        if (IsPng)
        {
            width = ReadUInt32BigEndian(header[PngWidthAt..]);
            height = ReadUInt32BigEndian(header[PngHeightAt..]);
            Bits = header[PngDepthAt];
            HasPalette = (header[PngKindAt] & PngPalette) != 0;
            IsGrey = (header[PngKindAt] & PngColour) == 0;
        }
        else if (ReadInt32LittleEndian(header[BmpHeaderAt..]) == FirstBmpHeaderBytes)
        {
            width = ReadUInt16LittleEndian(header[BmpWidthAt..]);
            height = ReadUInt16LittleEndian(header[(BmpWidthAt + sizeof(ushort))..]);
        }
        else
        {
            // A negative height says that the top row comes first.
            width = ReadInt32LittleEndian(header[BmpWidthAt..]);
            height = Math.Abs((long)ReadInt32LittleEndian(header[BmpHeightAt..]));
            HasPalette = ReadUInt16LittleEndian(header[BmpDepthAt..]) <= 8;
        }

        Limits.CheckFrame(file.Path, height, width);
        Height = (int)height;
        Width = (int)width;
        if (height * width > (IsPng ? BestPngRatio : BestBmpRatio) * file.Length)
        {
            throw file.Damaged($"it has too little data for its {width}×{height} pixels");
        }

        if (IsCutShort(header))
        {
            throw new InputException(file.Path, "The file is truncated: it ends within its picture.", "Copy or export it again.");
        }
    }

    public InputFile File { get; }

    public bool IsPng { get; }

    public int Height { get; }

    public int Width { get; }

    /// <summary>The bits of one sample of a PNG.</summary>
    public int Bits { get; } = 8;

    public bool HasPalette { get; }

    /// <summary>Whether it is stored as grey. One that is stored in colour may still be grey.</summary>
    public bool IsGrey { get; }

    private static ReadOnlySpan<byte> PngSignature => [0x89, (byte)'P', (byte)'N', (byte)'G', 13, 10, 26, 10];

    public static bool Recognises(ReadOnlySpan<byte> header) => header.StartsWith(PngSignature)
        || (header.Length >= HeaderBytes && header.StartsWith("BM"u8)
            && ReadInt32LittleEndian(header[BmpHeaderAt..]) is 12 or 40 or 52 or 56 or 64 or 108 or 124);

    // The library would leave the missing rows black. A PNG ends in a chunk of its own, and a BMP says how long it is.
    private bool IsCutShort(ReadOnlySpan<byte> header)
    {
        const int TailBytes = 4096;
        const int BmpLengthAt = 2;
        const int BmpPixelsAt = 10;
        if (IsPng)
        {
            long start = Math.Max(0, File.Length - TailBytes);
            return File.Read(start, File.Length - start).AsSpan().IndexOf("IEND"u8) < 0;
        }

        return File.Length < ReadUInt32LittleEndian(header[BmpLengthAt..])
            || File.Length <= ReadUInt32LittleEndian(header[BmpPixelsAt..]);
    }
}
