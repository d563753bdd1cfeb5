using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;
using System.Runtime.Intrinsics;
using AstroBeats.Formats;

namespace AstroBeats.Reports;

/// <summary>Writes 8-bit PNG images. An imaging library takes longer to start than a whole result takes to save.</summary>
internal static class Png
{
    private const byte Grey = 0, Colour = 2, Indexed = 3, UpFilter = 2;

    /// <param name="stream">Where to write.</param>
    /// <param name="pixels">Row after row: one byte a pixel for grey or a palette, else red, green and blue.</param>
    /// <param name="height">The number of rows.</param>
    /// <param name="width">The number of columns.</param>
    /// <param name="palette">Red, green and blue for each index.</param>
    public static void Write(Stream stream, byte[] pixels, int height, int width, byte[]? palette = null)
    {
        int rowBytes = pixels.Length / height;
        byte[] header = [0, 0, 0, 0, 0, 0, 0, 0, 8, palette is not null ? Indexed : rowBytes == width ? Grey : Colour, 0, 0, 0];
        BinaryPrimitives.WriteInt32BigEndian(header, width);
        BinaryPrimitives.WriteInt32BigEndian(header.AsSpan(4), height);
        var data = new MemoryStream();
        using (var deflate = new ZLibStream(data, new ZLibCompressionOptions { CompressionLevel = 2 }, leaveOpen: true))
        {
            byte[] row = new byte[1 + rowBytes], blank = new byte[rowBytes];
            row[0] = UpFilter;
            for (int y = 0; y < height; y++)
            {
                Subtract(pixels.AsSpan(y * rowBytes, rowBytes), y == 0
                    ? blank
                    : pixels.AsSpan((y - 1) * rowBytes, rowBytes), row.AsSpan(1));
                deflate.Write(row);
            }
        }

        stream.Write(PictureFile.PngSignature);
        WriteChunk(stream, "IHDR"u8, header);
        if (palette is not null)
        {
            WriteChunk(stream, "PLTE"u8, palette);
        }

        WriteChunk(stream, "IDAT"u8, data.GetBuffer().AsSpan(0, (int)data.Length));
        WriteChunk(stream, "IEND"u8, []);
    }

    /// <summary>The image as an address that holds it, for a self-contained page.</summary>
    public static string DataUri(byte[] pixels, int height, int width, byte[]? palette = null)
    {
        var stream = new MemoryStream();
        Write(stream, pixels, height, width, palette);
        return "data:image/png;base64," + Convert.ToBase64String(stream.GetBuffer(), 0, (int)stream.Length);
    }

    private static void Subtract(ReadOnlySpan<byte> row, ReadOnlySpan<byte> above, Span<byte> difference)
    {
        int i = 0;
        for (; i + Vector128<byte>.Count <= row.Length; i += Vector128<byte>.Count)
        {
            (Vector128.Create(row[i..]) - Vector128.Create(above[i..])).CopyTo(difference[i..]);
        }

        for (; i < row.Length; i++)
        {
            difference[i] = (byte)(row[i] - above[i]);
        }
    }

    private static void WriteChunk(Stream stream, ReadOnlySpan<byte> type, ReadOnlySpan<byte> data)
    {
        var checksum = new Crc32();
        checksum.Append(type);
        checksum.Append(data);
        byte[] number = new byte[4];
        BinaryPrimitives.WriteInt32BigEndian(number, data.Length);
        stream.Write(number);
        stream.Write(type);
        stream.Write(data);
        BinaryPrimitives.WriteUInt32BigEndian(number, checksum.GetCurrentHashAsUInt32());
        stream.Write(number);
    }
}
