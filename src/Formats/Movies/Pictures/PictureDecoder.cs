using System.IO.Hashing;
using System.Runtime.InteropServices;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Formats;
using SixLabors.ImageSharp.Formats.Bmp;
using SixLabors.ImageSharp.Formats.Png;
using SixLabors.ImageSharp.PixelFormats;
using static System.Buffers.Binary.BinaryPrimitives;

namespace AstroBeats.Formats;

/// <summary>Decodes PNG and BMP with ImageSharp, and no other format whatever a file holds.</summary>
internal static class PictureDecoder
{
    /// <summary>The samples of a pixel in <see cref="Colours"/>: red, green, blue and opacity.</summary>
    public const int Samples = 4;

    // A PNG chunk is its length, its name, its contents, and a checksum of the last two.
    private const int SignatureBytes = 8;
    private const int ChunkBytes = 12;

    private static readonly Configuration Bare = new();

    /// <summary>The type of the values that are decoded.</summary>
    public static SampleType TypeOf(PictureFile picture) => new(SampleKind.UnsignedInteger, picture.Bits == 16 ? 16 : 8);

    public static byte[] Greys(PictureFile picture) => picture.Bits == 16 ? Decode<L16>(picture) : Decode<L8>(picture);

    public static byte[] Colours(PictureFile picture) => picture.Bits == 16 ? Decode<Rgba64>(picture) : Decode<Rgba32>(picture);

    /// <summary>The contents of a PNG's first chunk of a name, after checking that every chunk is whole.</summary>
    public static ReadOnlySpan<byte> Chunk(InputFile file, ReadOnlySpan<byte> png, ReadOnlySpan<byte> name)
    {
        ReadOnlySpan<byte> found = [];
        for (ReadOnlySpan<byte> rest = png[SignatureBytes..]; !(rest.Length >= ChunkBytes && rest[4..].StartsWith("IEND"u8));)
        {
            long length = rest.Length < ChunkBytes ? long.MaxValue : ReadUInt32BigEndian(rest);
            if (length > rest.Length - ChunkBytes)
            {
                throw new InputException(file.Path, "The file is truncated: it ends within its picture.", "Copy it again.");
            }

            ReadOnlySpan<byte> named = rest.Slice(4, 4 + (int)length);
            if (Crc32.HashToUInt32(named) != ReadUInt32BigEndian(rest[(4 + named.Length)..]))
            {
                throw file.Damaged("a checksum is wrong");
            }

            // The library would take its size from a second header, unchecked.
            if (named.StartsWith("IHDR"u8) != (rest.Length == png.Length - SignatureBytes))
            {
                throw file.Damaged("its header is out of place");
            }

            found = found.IsEmpty && named.StartsWith(name) ? named[4..] : found;
            rest = rest[(ChunkBytes + (int)length)..];
        }

        return found;
    }

    private static byte[] Decode<TPixel>(PictureFile picture)
        where TPixel : unmanaged, IPixel<TPixel>
    {
        InputFile file = picture.File;
        byte[] stored = file.Read(0, file.Length);
        if (picture.IsPng)
        {
            Chunk(file, stored, "IEND"u8);
        }

        IImageDecoder decoder = picture.IsPng ? new PngDecoder { IgnoreMetadata = true } : new BmpDecoder();
        try
        {
            using Image<TPixel> image = decoder.Decode<TPixel>(Bare, new MemoryStream(stored), default);
            if (image.Height != picture.Height || image.Width != picture.Width)
            {
                throw new InvalidDataException("Its size changed.");
            }

            byte[] pixels = GC.AllocateUninitializedArray<byte>(image.Height * image.Width * Marshal.SizeOf<TPixel>());
            image.CopyPixelDataTo(pixels);
            return pixels;
        }
        catch (Exception exception) when (exception is not OutOfMemoryException)
        {
            // The library throws all kinds of exceptions at damaged data.
            throw file.Damaged("its pixels cannot be decoded", exception);
        }
    }
}
