using System.IO.Compression;
using System.Runtime.InteropServices;

namespace AstroBeats.Formats;

/// <summary>
/// Writes an ImageJ stack one frame after another; the file is complete after the last. An uncompressed stack over 4 GB
/// takes ImageJ's own form, with one directory before all the frames.
/// </summary>
internal sealed class TiffStackWriter : IDisposable
{
    public const int FirstDirectory = 8;
    public static readonly SampleType UInt8 = new(SampleKind.UnsignedInteger, 8, false);
    public static readonly SampleType UInt16 = new(SampleKind.UnsignedInteger, 16, false);
    public static readonly SampleType UInt32 = new(SampleKind.UnsignedInteger, 32, false);
    public static readonly SampleType Float32 = new(SampleKind.FloatingPoint, 32, false);

    // Small strips leave most of a sparse page blank, and a blank strip is compressed only once.
    private const int StripBytes = 16 * 1024;

    private readonly BinaryWriter file;
    private readonly TiffPageHeader header;
    private readonly int frames;
    private readonly int height;
    private readonly int rowBytes;
    private readonly int rowsPerStrip;
    private readonly bool compress;
    private readonly MemoryStream page = new();
    private byte[]? blankStrip;
    private byte[]? blankLastStrip;
    private long position = FirstDirectory;
    private int written;

    /// <param name="stream">Where to write, from its start. The caller closes it.</param>
    /// <param name="frames">How many frames will be written.</param>
    /// <param name="height">The rows of a frame.</param>
    /// <param name="width">The columns of a frame.</param>
    /// <param name="type">
    /// One of <see cref="UInt8"/>, <see cref="UInt16"/>, <see cref="UInt32"/> and <see cref="Float32"/>.
    /// </param>
    /// <param name="scale">The calibration; null, or NaN for either part, leaves it out.</param>
    /// <param name="compress">Whether to deflate the pages, which is quick for mostly blank ones.</param>
    /// <param name="displayMaximum">The value that ImageJ shows as white; 0 leaves it to ImageJ.</param>
    public TiffStackWriter(
        Stream stream, int frames, int height, int width, SampleType type, Calibration? scale, bool compress = false,
            double displayMaximum = 0)
    {
        this.frames = frames;
        this.height = height;
        this.compress = compress;
        rowBytes = width * type.Bytes;
        rowsPerStrip = compress ? Math.Clamp(StripBytes / rowBytes, 1, height) : height;
        header = new TiffPageHeader(frames, height, width, type, scale, displayMaximum);
        file = new BinaryWriter(stream, System.Text.Encoding.UTF8, leaveOpen: true);
        file.Write("II*\0"u8);
        file.Write(FirstDirectory);
    }

    public void Write(ReadOnlySpan<ushort> pixels) => Write(MemoryMarshal.AsBytes(pixels));

    public void Write(ReadOnlySpan<float> pixels) => Write(MemoryMarshal.AsBytes(pixels));

    /// <param name="pixels">The next frame's bytes.</param>
    /// <param name="usedRows">Which rows may hold anything but 0, when the caller knows; it saves looking.</param>
    public void Write(ReadOnlySpan<byte> pixels, ReadOnlySpan<bool> usedRows = default)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(pixels.Length, height * rowBytes);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(++written, frames);
        if (compress)
        {
            WriteCompressed(pixels, usedRows);
        }
        else
        {
            WritePlain(pixels);
        }
    }

    public void Dispose()
    {
        file.Dispose();
        page.Dispose();
    }

    private static void Deflate(ReadOnlySpan<byte> bytes, Stream into)
    {
        using var deflate = new ZLibStream(into, new ZLibCompressionOptions { CompressionLevel = 2 }, leaveOpen: true);
        deflate.Write(bytes);
    }

    private static byte[] Deflated(ReadOnlySpan<byte> bytes)
    {
        var stream = new MemoryStream();
        Deflate(bytes, stream);
        return stream.ToArray();
    }

    // ImageJ reads an uncompressed stack as one run of frames, so the later directories come after them all.
    private void WritePlain(ReadOnlySpan<byte> pixels)
    {
        long data = FirstDirectory + header.Length(true, 1);
        long end = data + ((long)frames * pixels.Length);
        long rest = end + (end & 1);
        long size = header.Length(false, 1);
        int directories = rest + (size * frames) <= uint.MaxValue ? frames : 1;
        if (written == 1)
        {
            header.Write(file, FirstDirectory, data, [pixels.Length], height, false, directories > 1 ? rest : 0);
        }

        file.Write(pixels);
        if (written == frames)
        {
            file.Write(new byte[rest - end]);
            for (int frame = 1; frame < directories; frame++, rest += size)
            {
                long next = frame + 1 < frames ? rest + size : 0;
                header.Write(file, rest, data + ((long)frame * pixels.Length), [pixels.Length], height, false, next);
            }
        }
    }

    // A blank strip's bytes are repeated, not shared, because ImageJ only reads forwards.
    private void WriteCompressed(ReadOnlySpan<byte> pixels, ReadOnlySpan<bool> usedRows)
    {
        int[] lengths = new int[(height + rowsPerStrip - 1) / rowsPerStrip];
        page.SetLength(0);
        for (int strip = 0; strip < lengths.Length; strip++)
        {
            int top = strip * rowsPerStrip;
            int rows = Math.Min(rowsPerStrip, height - top);
            ReadOnlySpan<byte> bytes = pixels.Slice(top * rowBytes, rows * rowBytes);
            long before = page.Length;
            if (usedRows.IsEmpty
                    ? bytes.ContainsAnyExcept((byte)0)
                    : MemoryMarshal.AsBytes(usedRows.Slice(top, rows)).Contains((byte)1))
            {
                Deflate(bytes, page);
            }
            else
            {
                page.Write(rows == rowsPerStrip ? blankStrip ??= Deflated(bytes) : blankLastStrip ??= Deflated(bytes));
            }

            lengths[strip] = (int)(page.Length - before);
        }

        page.SetLength(page.Length + (page.Length & 1));
        long data = position + header.Length(written == 1, lengths.Length);
        long next = data + page.Length;
        if (next > uint.MaxValue)
        {
            throw new IOException("a compressed TIFF cannot pass 4 GB, so analyse the movie in parts with --frames");
        }

        header.Write(file, position, data, lengths, rowsPerStrip, true, written < frames ? next : 0);
        file.Write(page.GetBuffer(), 0, (int)page.Length);
        position = next;
    }
}
