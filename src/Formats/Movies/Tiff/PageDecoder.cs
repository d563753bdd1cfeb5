using System.Buffers;

namespace AstroBeats.Formats;

/// <summary>Reads a region of a page that is compressed, tiled or scattered, from just the blocks that it touches.</summary>
internal static class PageDecoder
{
    // Compression makes noise larger by half at worst, and may add tables. Bytes beyond that are never needed.
    private const double WorstGrowth = 1.5;
    private const int TableBytes = 4096;

    public static void Read(TiffPage page, int sample, Region region, Span<float> pixels)
    {
        PageFormat format = page.Format;
        Raster raster = format.Raster;
        TiffDirectory tags = page.ReadTags();
        var (offsets, counts) = TiffPage.Blocks(tags, format, page.IsLsm);
        int capacity = raster.RowBytes * format.BlockHeight;
        var decoded = new ArraySegment<byte>(ArrayPool<byte>.Shared.Rent(capacity), 0, capacity);
        int firstBlock = (format.Planar ? sample : 0) * format.BlocksDown * format.BlocksAcross;
        for (int down = region.Top / format.BlockHeight; down * format.BlockHeight < region.Bottom; down++)
        {
            for (int across = region.Left / format.BlockWidth; across * format.BlockWidth < region.Right; across++)
            {
                int block = firstBlock + (down * format.BlocksAcross) + across;
                long offset = page.IsLsm ? page.Start + (uint)(offsets[block] - offsets[0]) : offsets[block];
                Decode(tags, format, offset, counts[block], decoded, format.BytesOf(block));
                var covered =
                    new Region(down * format.BlockHeight, across * format.BlockWidth, format.BlockHeight, format.BlockWidth);
                Region wanted = covered.Intersect(region);
                int first = ((wanted.Left - covered.Left) * raster.Step) + (format.Planar ? 0 : sample);
                for (int y = wanted.Top; y < wanted.Bottom; y++)
                {
                    Span<byte> row = decoded.AsSpan((y - covered.Top) * raster.RowBytes, raster.RowBytes);
                    SampleType type = Predictor.Undo(format.Prediction, row, format.Type, raster.Step);
                    type.Convert(row, first, raster.Step, pixels.Slice(region.IndexOf(y, wanted.Left), wanted.Width));
                }
            }
        }

        ArrayPool<byte>.Shared.Return(decoded.Array!);
    }

    private static void Decode(
        TiffDirectory tags, PageFormat format, long offset, long count, ArraySegment<byte> decoded, int needed)
    {
        InputFile file = tags.Tiff.File;
        Codec codec = Codec.For(format.Compression)!;

        // JPEG and fax have no such bound on their growth.
        long most = codec.Decode is null ? Limits.BlockBytes : (long)(WorstGrowth * decoded.Count) + TableBytes;
        int size = (int)Math.Clamp(Math.Min(count, file.Length - offset), 0, most);
        var stored = new ArraySegment<byte>(ArrayPool<byte>.Shared.Rent(size), 0, size);
        try
        {
            file.Read(offset, stored);
            if (format.ReversedBits && format.Compression != Codec.Jpeg)
            {
                ReverseBits(stored);
            }

            int written = codec.Decode?.Invoke(stored, decoded) ?? LibTiffCodec.Decode(tags, format, stored, decoded[..needed]);
            if (written < needed)
            {
                throw new InvalidDataException("Too little data.");
            }
        }
        catch (InvalidDataException exception)
        {
            throw file.Damaged($"the {codec.Name} data at byte {offset} does not decode to its page's pixels", exception);
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(stored.Array!);
        }
    }

    // Swaps the halves of each byte, then the halves of those, then single bits.
    private static void ReverseBits(Span<byte> bytes)
    {
        foreach (ref byte value in bytes)
        {
            int bits = (value >> 4) | (value << 4);
            bits = ((bits & 0b11001100) >> 2) | ((bits & 0b00110011) << 2);
            value = (byte)(((bits & 0b10101010) >> 1) | ((bits & 0b01010101) << 1));
        }
    }
}
