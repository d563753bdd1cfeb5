using static System.Buffers.Binary.BinaryPrimitives;

namespace AstroBeats.Plugins.Czi;

/// <summary>Where a block of pixels lies along one dimension, and how far it reaches.</summary>
/// <param name="Letter">The dimension: X, Y, Z, C, T, S for the scene, M for the tile, or a rarer one.</param>
/// <param name="Start">Its first coordinate.</param>
/// <param name="Size">Its extent.</param>
/// <param name="StoredSize">The samples stored for that extent, which are fewer in the overviews of a mosaic.</param>
internal readonly record struct Extent(char Letter, int Start, int Size, int StoredSize);

/// <summary>The directory's description of one block of pixels, which is usually one image.</summary>
internal sealed class Entry
{
    public const int FixedBytes = 32;

    private const int PixelTypeAt = 2;
    private const int PositionAt = 6;
    private const int PartAt = 14;
    private const int CompressionAt = 18;
    private const int PyramidAt = 22;
    private const int DimensionsAt = 28;

    // A dimension is its name in four bytes, its start, its size, a physical position and its stored size.
    private const int ExtentBytes = 20;
    private const int StartAt = 4;
    private const int SizeAt = 8;
    private const int StoredSizeAt = 16;
    private const int MostDimensions = 40;

    /// <param name="bytes">Bytes that start with the entry.</param>
    /// <param name="file">The file that an error names.</param>
    public Entry(ReadOnlySpan<byte> bytes, InputFile file)
    {
        if (bytes.StartsWith("DE"u8))
        {
            throw CziReader.Refusal(file.Path, "file with the directory of the format's first draft");
        }

        int count = bytes.Length >= FixedBytes && bytes.StartsWith("DV"u8) ? ReadInt32LittleEndian(bytes[DimensionsAt..]) : 0;
        if (count is < 1 or > MostDimensions || bytes.Length < FixedBytes + (count * ExtentBytes))
        {
            throw file.Damaged("an entry of its directory cannot be understood");
        }

        PixelType = ReadInt32LittleEndian(bytes[PixelTypeAt..]);
        Position = ReadInt64LittleEndian(bytes[PositionAt..]);
        Part = ReadInt32LittleEndian(bytes[PartAt..]);
        Compression = ReadInt32LittleEndian(bytes[CompressionAt..]);
        Extents = new Extent[count];
        for (int i = 0; i < count; i++)
        {
            ReadOnlySpan<byte> extent = bytes[(FixedBytes + (i * ExtentBytes))..];
            int size = ReadInt32LittleEndian(extent[SizeAt..]);
            int stored = ReadInt32LittleEndian(extent[StoredSizeAt..]);
            Extents[i] = new Extent((char)extent[0], ReadInt32LittleEndian(extent[StartAt..]), size, stored == 0 ? size : stored);
        }

        IsOverview = bytes[PyramidAt] != 0 || this['X'].StoredSize < this['X'].Size;
    }

    public static int MostBytes => FixedBytes + (MostDimensions * ExtentBytes);

    public int PixelType { get; }

    /// <summary>The offset of its segment.</summary>
    public long Position { get; set; }

    /// <summary>The file that holds it, from 0.</summary>
    public int Part { get; }

    public int Compression { get; }

    /// <summary>Whether it is a smaller copy of other blocks.</summary>
    public bool IsOverview { get; }

    public Extent[] Extents { get; }

    public int Bytes => FixedBytes + (Extents.Length * ExtentBytes);

    /// <summary>Its place along a dimension. One that it does not mention has a single step, at 0.</summary>
    public Extent this[char letter]
    {
        get
        {
            foreach (Extent extent in Extents)
            {
                if (extent.Letter == letter)
                {
                    return extent;
                }
            }

            return new Extent(letter, 0, 1, 1);
        }
    }
}
