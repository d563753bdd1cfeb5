using System.Buffers.Binary;

namespace AstroBeats.Formats;

/// <summary>Wraps one compressed strip or tile in a little-endian TIFF of a single strip.</summary>
internal static class SmallTiff
{
    private const int HeaderBytes = 8;
    private const ushort ShortType = 3;
    private const ushort LongType = 4;
    private const ushort BytesType = 7;

    public static byte[] Of(TiffDirectory tags, PageFormat format, ReadOnlySpan<byte> block, int rows)
    {
        int samples = format.Raster.Step;
        var entries = new SortedDictionary<TiffTag, (ushort Type, int Count, int Value)>
        {
            [TiffTag.Width] = (LongType, 1, format.BlockWidth),
            [TiffTag.Height] = (LongType, 1, rows),
            [TiffTag.BitsPerSample] = (ShortType, 1, format.Type.Bits),
            [TiffTag.Compression] = (ShortType, 1, format.Compression),
            [TiffTag.Photometric] = (ShortType, 1, samples == 1 ? PageFormat.BlackIsZero : format.Photometric),
            [TiffTag.StripOffsets] = (LongType, 1, HeaderBytes),
            [TiffTag.SamplesPerPixel] = (ShortType, 1, samples),
            [TiffTag.RowsPerStrip] = (LongType, 1, rows),
            [TiffTag.StripByteCounts] = (LongType, 1, block.Length),
            [TiffTag.PlanarConfiguration] = (ShortType, 1, 1),
        };
        byte[] tables = [];
        if (format.Compression == Codec.Jpeg)
        {
            tables = tags.Bytes(TiffTag.JpegTables);
            var (height, across, down) = JpegFrame(block, format);
            entries[TiffTag.Height] = entries[TiffTag.RowsPerStrip] = (LongType, 1, height);
            if (format.Photometric == PageFormat.YCbCr)
            {
                entries[TiffTag.YCbCrSubsampling] = (ShortType, 2, across | (down << 16));
            }

            if (tables.Length > sizeof(int))
            {
                entries[TiffTag.JpegTables] = (BytesType, tables.Length, HeaderBytes + block.Length);
            }
        }
        else if (format.Compression == Codec.FaxGroup3)
        {
            entries[TiffTag.Group3Options] = (LongType, 1, tags.Number(TiffTag.Group3Options, 0));
        }

        var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        writer.Write("II*\0"u8);
        writer.Write(HeaderBytes + block.Length + tables.Length);
        writer.Write(block);
        writer.Write(tables);
        writer.Write((ushort)entries.Count);
        foreach (var (tag, (type, count, value)) in entries)
        {
            writer.Write((ushort)tag);
            writer.Write(type);
            writer.Write(count);
            writer.Write(value);
        }

        writer.Write(0);
        return stream.ToArray();
    }

    // The rows and the chroma subsampling in a JPEG's own header. The decoder allocates by that header, so it must fit the page.
    private static (int Height, int Across, int Down) JpegFrame(ReadOnlySpan<byte> jpeg, PageFormat format)
    {
        // After the start mark come segments: 0xFF, a kind, and a length. Kinds 0xC0 to 0xC2 describe the frame.
        const int HeightAt = 5;
        const int WidthAt = 7;
        const int SamplingAt = 11;
        ReadOnlySpan<byte> rest = jpeg[Math.Min(2, jpeg.Length)..];
        while (rest is [0xFF, byte kind, ..] && rest.Length > SamplingAt)
        {
            if (kind is >= 0xC0 and <= 0xC2)
            {
                int height = BinaryPrimitives.ReadUInt16BigEndian(rest[HeightAt..]);
                return height <= format.BlockHeight && BinaryPrimitives.ReadUInt16BigEndian(rest[WidthAt..]) == format.BlockWidth
                    ? (height, rest[SamplingAt] >> 4, rest[SamplingAt] & 0xF)
                    : throw new InvalidDataException("The JPEG is not the size of its strip or tile.");
            }

            rest = rest[Math.Min(rest.Length, 2 + BinaryPrimitives.ReadUInt16BigEndian(rest[2..]))..];
        }

        throw new InvalidDataException("The JPEG is lossless, arithmetic or damaged.");
    }
}
