namespace AstroBeats.Formats;

/// <summary>Where one image is. Its tables of blocks stay in the file, so that a million pages take little memory.</summary>
/// <param name="Tiff">The file.</param>
/// <param name="Format">How the pixels are stored.</param>
/// <param name="Directory">The offset of its tags.</param>
/// <param name="Start">The offset of its first block.</param>
/// <param name="IsPlain">Whether its rows follow one another from <paramref name="Start"/>, uncompressed.</param>
internal sealed record TiffPage(TiffBytes Tiff, PageFormat Format, long Directory, long Start, bool IsPlain)
{
    /// <summary>Whether Zeiss wrote it: byte counts are then those before compression, and offsets wrap round at 4 GB.</summary>
    public bool IsLsm { get; init; }

    public TiffDirectory ReadTags() =>
        TiffDirectory.At(Tiff, Directory) ?? throw Tiff.File.Damaged("it changed while it was being read");

    /// <summary>The page of a directory, with its blocks checked against the file; null when they run past its end.</summary>
    public static TiffPage? Locate(TiffDirectory tags, long directory, PageFormat format, bool lsm)
    {
        InputFile file = tags.Tiff.File;
        var (offsets, counts) = Blocks(tags, format, lsm);
        bool plain = format is { Compression: Codec.Uncompressed, Tiled: false, ReversedBits: false };
        long bestRatio = Codec.For(format.Compression)!.BestRatio;
        for (int block = 0; block < offsets.Length; block++)
        {
            if (!file.Holds(offsets[block], counts[block]))
            {
                return null;
            }

            if (offsets[block] < TiffBytes.HeaderBytes || counts[block] * bestRatio < format.BytesOf(block))
            {
                throw file.Damaged($"a page has too little data for its {format} pixels");
            }

            tags.Tiff.Reach(offsets[block] + counts[block]);
            plain &= block == 0 || offsets[block] == offsets[block - 1] + counts[block - 1];
        }

        return new TiffPage(tags.Tiff, format, directory, offsets[0], plain) { IsLsm = lsm };
    }

    /// <summary>The offset and stored size of each block.</summary>
    public static (long[] Offsets, long[] Counts) Blocks(TiffDirectory tags, PageFormat format, bool lsm)
    {
        bool tiles = tags.Has(TiffTag.TileOffsets);
        long[] offsets = tags.Numbers(tiles ? TiffTag.TileOffsets : TiffTag.StripOffsets);
        long[] counts = tags.Numbers(tiles ? TiffTag.TileByteCounts : TiffTag.StripByteCounts);
        if (counts.Length == 0 && format.Compression == Codec.Uncompressed)
        {
            counts = Array.ConvertAll(offsets, _ => long.MaxValue);
        }

        if (offsets.Length < format.Blocks || counts.Length < format.Blocks)
        {
            throw tags.Tiff.File.Damaged($"a page of {format} pixels needs {format.Blocks} strips or tiles, and lists fewer");
        }

        Array.Resize(ref offsets, (int)format.Blocks);
        for (int block = 0; block < offsets.Length; block++)
        {
            long decoded = format.BytesOf(block);
            if (format.Compression == Codec.Uncompressed)
            {
                counts[block] = Math.Min(counts[block], decoded);
            }
            else if (lsm)
            {
                // LZW grows noise by half at worst, and marks its own end.
                const int EndBytes = 16;
                counts[block] = Math.Clamp(tags.Tiff.File.Length - offsets[block], 1, decoded + (decoded / 2) + EndBytes);
            }
        }

        return (offsets, counts);
    }

    public void Read(int sample, Region region, Span<float> pixels)
    {
        if (IsPlain)
        {
            Raster raster = Format.Raster;
            long start = Start + (Format.Planar ? (long)sample * raster.RowBytes * Format.Height : 0);
            raster.Read(Tiff.File, start, Format.Planar ? 0 : sample, region, pixels);
        }
        else
        {
            PageDecoder.Read(this, sample, region, pixels);
        }
    }
}
