using System.Globalization;
using System.Text;
using static System.Buffers.Binary.BinaryPrimitives;

namespace AstroBeats.Plugins.Czi;

/// <summary>One image in its segment: three sizes, a copy of its entry, a little XML about it, then its pixels.</summary>
internal sealed class Block
{
    public const int EntryAt = 16;
    public const int Uncompressed = 0;

    private const int Zstd = 5;
    private const int ZstdWithHeader = 6;

    private const int DataSizeAt = 8;
    private const int ShortestHeader = 256;
    private const int MostBytes = 1 << 30;

    private readonly InputFile file;
    private readonly int compression;
    private readonly Raster raster;
    private readonly int decodedBytes;
    private readonly long xmlStart;
    private readonly long dataStart;
    private readonly long dataBytes;

    public Block(InputFile file, Entry entry, PixelFormat format, int height, int width)
    {
        this.file = file;
        compression = entry.Compression;
        raster = format.RasterOf(width);
        if (!file.Holds(entry.Position, Segment.HeaderBytes + EntryAt))
        {
            throw Truncated();
        }

        Segment segment = Segment.At(file, entry.Position) is { Name: Segment.SubBlock } found
            ? found
            : throw file.Damaged("an image is not where its directory lists it");
        ReadOnlySpan<byte> sizes = file.Read(segment.Start, EntryAt);
        xmlStart = segment.Start + Math.Max(ShortestHeader, EntryAt + entry.Bytes);
        dataStart = xmlStart + ReadUInt32LittleEndian(sizes);
        dataBytes = ReadInt64LittleEndian(sizes[DataSizeAt..]);
        if (!file.Holds(dataStart, dataBytes))
        {
            throw Truncated();
        }

        long needed = (long)height * raster.RowBytes;
        bool fits = compression == Uncompressed ? dataBytes >= needed : dataBytes * ZstdImage.BestRatio >= needed;
        if (!fits || Math.Max(needed, dataBytes) > MostBytes || format != PixelFormat.Of(entry.PixelType, file.Path))
        {
            throw file.Damaged($"an image does not hold {width}×{height} pixels of its channel's type");
        }

        decodedBytes = (int)needed;
    }

    public static void RefuseCompression(int compression, string path)
    {
        if (compression is Uncompressed or Zstd or ZstdWithHeader)
        {
            return;
        }

        string name = compression switch
        {
            1 or 3 => "JPEG",
            2 => "LZW",
            4 => "JPEG XR",
            _ => $"scheme {compression}",
        };
        throw CziReader.Refusal(path, $"file compressed with {name}", "Save it from ZEN uncompressed or with zstd");
    }

    /// <summary>When it was taken, in seconds; NaN when it does not say.</summary>
    public double ReadTime()
    {
        string xml = Encoding.UTF8.GetString(file.Read(xmlStart, dataStart - xmlStart));
        string? stamp = xml.Split("<AcquisitionTime>", 2) is [_, string rest] ? rest.Split('<', 2)[0] : null;
        return DateTimeOffset.TryParse(stamp, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time)
            ? (time - DateTimeOffset.UnixEpoch).TotalSeconds
            : double.NaN;
    }

    public void Read(int sample, Region region, Span<float> pixels)
    {
        if (compression == Uncompressed)
        {
            raster.Read(file, dataStart, sample, region, pixels);
            return;
        }

        using var image = new ZstdImage(file, dataStart, (int)dataBytes, decodedBytes, hasHeader: compression == ZstdWithHeader);
        raster.Convert(image.Bytes, sample, region, pixels);
    }

    private InputException Truncated() =>
        new(file.Path, "The file is truncated: it ends before its last image.", "Copy it again.");
}
