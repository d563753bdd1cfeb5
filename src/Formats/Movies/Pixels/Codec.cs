using System.IO.Compression;
using System.Runtime.CompilerServices;
using ZstdSharp;

namespace AstroBeats.Formats;

/// <summary>A compression of TIFF strips and tiles.</summary>
/// <param name="Name">Its usual name.</param>
/// <param name="BestRatio">More than it can ever shrink data by, which exposes an impossible size before it is allocated.</param>
/// <param name="Decode">
/// Returns the number of bytes written, or throws <see cref="InvalidDataException"/>. Null where LibTiff decodes it.
/// </param>
internal sealed record Codec(string Name, int BestRatio, Func<ArraySegment<byte>, ArraySegment<byte>, int>? Decode)
{
    // Values of the Compression tag.
    public const int Uncompressed = 1;
    public const int FaxRuns = 2;
    public const int FaxGroup3 = 3;
    public const int FaxGroup4 = 4;
    public const int Jpeg = 7;

    private static readonly Codec None = new("none", 1, Copy);
    private static readonly Codec Deflate = new("deflate", 1100, Inflate);
    private static readonly Codec LempelZivWelch = new("LZW", 2800, (input, output) => Lzw.Decode(input, output));
    private static readonly Codec PackBits = new("PackBits", 64, Unpack);
    private static readonly Codec Zstandard = new("zstd", 44_000, Unzstd);
    private static readonly Codec Lossy = new("JPEG", 2000, null);
    private static readonly Codec Fax = new("fax", Limits.Side, null);

    /// <summary>The codec for a value of the Compression tag; null when it is not supported.</summary>
    public static Codec? For(int compression) => compression switch
    {
        Uncompressed => None,
        FaxRuns or FaxGroup3 or FaxGroup4 => Fax,
        5 => LempelZivWelch,
        Jpeg => Lossy,
        8 or 32946 => Deflate,
        32773 => PackBits,
        50000 or 34926 => Zstandard,
        _ => null,
    };

    /// <summary>The name of a compression that is not supported.</summary>
    public static string NameOfUnknown(int compression) => compression switch
    {
        6 => "old-style JPEG compression",
        34892 => "DNG's JPEG compression",
        33003 or 33004 or 33005 or 34712 => "JPEG 2000 compression",
        22610 or 34934 => "JPEG XR compression",
        50002 or 52546 => "JPEG XL compression",
        34887 => "LERC compression",
        34925 => "LZMA compression",
        50001 => "WebP compression",
        _ => $"compression scheme {compression}",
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
        const int NoOperation = -128;
        Span<byte> input = packed;
        Span<byte> output = unpacked;
        while (input.Length > 1 && !output.IsEmpty)
        {
            // A header from 0 starts that many bytes and one more. A negative one repeats the next byte.
            int header = (sbyte)input[0];
            int count = header == NoOperation ? 0 : Math.Abs(header) + 1;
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
