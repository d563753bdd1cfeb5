using System.Buffers;

namespace AstroBeats.Formats;

/// <summary>Reads a region of a page that is compressed, tiled or scattered, from just the blocks that it touches.</summary>
internal static class PageDecoder
{
    public static void Read(TiffPage page, int sample, Region region, Span<float> pixels)
    {
        PageFormat format = page.Format;
        Raster raster = format.Raster;
        var (offsets, counts) = TiffPage.Blocks(page.ReadTags(), format, page.IsLsm);
        byte[] decoded = ArrayPool<byte>.Shared.Rent(raster.RowBytes * format.BlockHeight);
        for (int down = region.Top / format.BlockHeight; down * format.BlockHeight < region.Bottom; down++)
        {
            for (int across = region.Left / format.BlockWidth; across * format.BlockWidth < region.Right; across++)
            {
                int block = ((((format.Planar ? sample : 0) * format.BlocksDown) + down) * format.BlocksAcross) + across;
                long offset = page.IsLsm ? page.Start + (uint)(offsets[block] - offsets[0]) : offsets[block];
                Decode(page, block, offset, Math.Min(counts[block], page.Tiff.File.Length - offset), decoded);
                var covered =
                    new Region(down * format.BlockHeight, across * format.BlockWidth, format.BlockHeight, format.BlockWidth);
                Region wanted = covered.Intersect(region);
                int first = ((wanted.Left - covered.Left) * raster.Step) + (format.Planar ? 0 : sample);
                for (int y = wanted.Top; y < wanted.Bottom; y++)
                {
                    Span<byte> row = decoded.AsSpan((y - covered.Top) * raster.RowBytes, raster.RowBytes);
                    SampleType type = Predictor.Undo(format.Prediction, row, format.Type, raster.Step);
                    Samples.Convert(type, row, first, raster.Step, pixels.Slice(region.IndexOf(y, wanted.Left), wanted.Width));
                }
            }
        }

        ArrayPool<byte>.Shared.Return(decoded);
    }

    private static void Decode(TiffPage page, int block, long offset, long count, byte[] decoded)
    {
        var (format, file, codec) = (page.Format, page.Tiff.File, Codec.For(page.Format.Compression)!);
        int capacity = format.Raster.RowBytes * format.BlockHeight, size = (int)Math.Clamp(count, 0, (capacity * 3L / 2) + 4096);
        var stored = new ArraySegment<byte>(ArrayPool<byte>.Shared.Rent(size), 0, size);
        try
        {
            file.Read(offset, stored);
            for (int i = 0; format.ReversedBits && i < size; i++)
            {
                // Reverses the bits of a byte: Anderson's Bit Twiddling Hacks.
                stored[i] = (byte)((((stored[i] * 0x80200802UL) & 0x0884422110UL) * 0x0101010101UL) >> 32);
            }

            if (codec.Decode(stored, new ArraySegment<byte>(decoded, 0, capacity)) < format.BytesOf(block))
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
}
