using System.IO.Compression;
using System.Runtime.CompilerServices;
using ZstdSharp;

namespace AstroBeats.Formats;

/// <summary>A lossless compression of TIFF strips and tiles.</summary>
/// <param name="Name">Its usual name.</param>
/// <param name="BestRatio">More than it can ever shrink data by, which exposes an impossible size before it is allocated.</param>
/// <param name="Decode">Returns the number of bytes written, or throws <see cref="InvalidDataException"/>.</param>
internal sealed record Codec(string Name, int BestRatio, Func<ArraySegment<byte>, ArraySegment<byte>, int> Decode)
{
    private static readonly Codec None = new("none", 1, Copy), Deflate = new("deflate", 1100, Inflate);
    private static readonly Codec LempelZivWelch = new("LZW", 2800, (input, output) => Lzw.Decode(input, output));
    private static readonly Codec PackBits = new("PackBits", 64, Unpack), Zstandard = new("zstd", 44_000, Unzstd);

    /// <summary>The codec for a value of the Compression tag; null when it is not supported.</summary>
    public static Codec? For(int compression) => compression switch
    {
        1 => None,
        5 => LempelZivWelch,
        8 or 32946 => Deflate,
        32773 => PackBits,
        50000 or 34926 => Zstandard,
        _ => null,
    };

    private static int Copy(ArraySegment<byte> input, ArraySegment<byte> output)
    {
        input.CopyTo(output);
        return input.Count;
    }

    private static int Inflate(ArraySegment<byte> input, ArraySegment<byte> output)
    {
        using var stream = new ZLibStream(new MemoryStream(input.Array!, input.Offset, input.Count), CompressionMode.Decompress);
        try
        {
            // The checksum is only tested by reading to the end.
            int written = stream.ReadAtLeast(output, output.Count, throwOnEndOfStream: false);
            return stream.ReadByte() < 0 ? written : throw new InvalidDataException("Too much data.");
        }
        catch (IOException exception)
        {
            throw new InvalidDataException(exception.Message, exception);
        }
    }

    // TIFF 6.0, section 9.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Unpack(ArraySegment<byte> packed, ArraySegment<byte> unpacked)
    {
        Span<byte> input = packed, output = unpacked;
        while (input.Length > 1 && !output.IsEmpty)
        {
            int header = (sbyte)input[0], count = header == -128 ? 0 : Math.Abs(header) + 1;
            int used = header >= 0 ? count : Math.Min(count, 1);
            if (count > output.Length || used >= input.Length)
            {
                throw new InvalidDataException("A run is too long.");
            }

            if (header >= 0)
            {
                input.Slice(1, count).CopyTo(output);
            }
            else
            {
                output[..count].Fill(input[1]);
            }

            input = input[(1 + used)..];
            output = output[count..];
        }

        return unpacked.Count - output.Length;
    }

    private static int Unzstd(ArraySegment<byte> input, ArraySegment<byte> output)
    {
        try
        {
            using var decompressor = new Decompressor();
            return decompressor.Unwrap(input.AsSpan(), output.AsSpan());
        }
        catch (ZstdException exception)
        {
            throw new InvalidDataException(exception.Message, exception);
        }
    }
}
