using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;

namespace AstroBeats.Formats;

/// <summary>Reads a PNG as a mask: each pixel's greatest colour value, and 0 where it is transparent.</summary>
internal static class PngMask
{
    private const int Grey = 0, Colour = 2, Indexed = 3, GreyAlpha = 4, ColourAlpha = 6;

    public static ReadOnlySpan<byte> Signature => [0x89, (byte)'P', (byte)'N', (byte)'G', 13, 10, 26, 10];

    /// <summary>Nothing is decoded unless the image has the given size.</summary>
    public static float[] Read(string path, byte[] bytes, int height, int width)
    {
        byte[] header = Chunks(path, bytes, "IHDR"u8), palette = Chunks(path, bytes, "PLTE"u8);
        int bits = header.Length == 13 ? header[8] : 0, kind = header.Length == 13 ? header[9] : -1;
        int samples = kind switch { Grey or Indexed => 1, GreyAlpha => 2, Colour => 3, ColourAlpha => 4, _ => 0 };
        if (samples == 0 || !(bits is 8 or 16 || (samples == 1 && bits is 1 or 2 or 4)))
        {
            throw InputFile.Damaged(path, "its PNG header is not valid");
        }

        MaskReader.CheckSize(
            path, BinaryPrimitives.ReadInt32BigEndian(header.AsSpan(4)), BinaryPrimitives.ReadInt32BigEndian(header), height, width);
        if (header[12] != 0)
        {
            throw new InputException(path, "It is an interlaced PNG.", "Save the mask without interlacing, or as a TIFF.");
        }

        using var rows = new ZLibStream(new MemoryStream(Chunks(path, bytes, "IDAT"u8)), CompressionMode.Decompress);
        float[] values = new float[height * width];
        byte[] row = new byte[1 + (((width * samples * bits) + 7) / 8)], above = new byte[row.Length];
        int Sample(int index) => bits == 16
            ? BinaryPrimitives.ReadUInt16BigEndian(row.AsSpan(1 + (2 * index)))
            : (row[1 + (index * bits / 8)] >> (8 - bits - (index * bits % 8))) & ((1 << bits) - 1);

        // ImageJ saves a mask's values as indices into a full table, which may be inverted. A short table holds the colours meant.
        int LookUp(int index) => kind != Indexed || palette.Length == 3 * 256 ? index
            : (3 * index) + 3 <= palette.Length ? palette.Skip(3 * index).Take(3).Max()
            : throw new InvalidDataException();
        try
        {
            for (int y = 0; y < height; y++, (row, above) = (above, row))
            {
                rows.ReadExactly(row);
                Unfilter(row, above, Math.Max(1, samples * bits / 8));
                for (int x = 0, at = 0; x < width; x++, at += samples)
                {
                    values[(y * width) + x] = samples % 2 == 0 && Sample(at + samples - 1) == 0 ? 0
                        : samples > 2 ? Math.Max(Sample(at), Math.Max(Sample(at + 1), Sample(at + 2)))
                        : LookUp(Sample(at));
                }
            }
        }
        catch (Exception exception) when (exception is InvalidDataException or IOException)
        {
            throw InputFile.Damaged(path, "its pixels cannot be decoded", exception);
        }

        return values;
    }

    // The contents of every chunk of one type, joined.
    private static byte[] Chunks(string path, ReadOnlySpan<byte> bytes, ReadOnlySpan<byte> type)
    {
        var joined = new MemoryStream();
        for (bytes = bytes[Math.Min(bytes.Length, Signature.Length)..]; bytes.Length < 12 || !bytes[4..].StartsWith("IEND"u8);)
        {
            int length = bytes.Length < 12 ? -1 : BinaryPrimitives.ReadInt32BigEndian(bytes);
            if (length < 0 || length > bytes.Length - 12
                || Crc32.HashToUInt32(bytes.Slice(4, length + 4)) != BinaryPrimitives.ReadUInt32BigEndian(bytes[(length + 8)..]))
            {
                throw InputFile.Damaged(path, "it is cut short, or a checksum is wrong");
            }

            joined.Write(bytes[4..].StartsWith(type) ? bytes.Slice(8, length) : []);
            bytes = bytes[(length + 12)..];
        }

        return joined.ToArray();
    }

    // The five filters of the PNG specification, section 9. A row starts with its filter's number.
    private static void Unfilter(byte[] row, byte[] above, int step)
    {
        for (int i = 1; i < row.Length; i++)
        {
            int left = i > step ? row[i - step] : 0, up = above[i], corner = i > step ? above[i - step] : 0;
            int fromLeft = Math.Abs(up - corner), fromUp = Math.Abs(left - corner), fromCorner = Math.Abs(left + up - (2 * corner));
            row[i] += (byte)(row[0] switch
            {
                0 => 0,
                1 => left,
                2 => up,
                3 => (left + up) / 2,
                4 => fromLeft <= fromUp && fromLeft <= fromCorner ? left : fromUp <= fromCorner ? up : corner,
                _ => throw new InvalidDataException(),
            });
        }
    }
}
