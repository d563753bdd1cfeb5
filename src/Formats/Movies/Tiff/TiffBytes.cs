using System.Buffers.Binary;

namespace AstroBeats.Formats;

/// <summary>A TIFF file's header, and its numbers in its byte order.</summary>
internal sealed class TiffBytes
{
    public const int HeaderBytes = 8;

    private const byte ClassicVersion = 42;
    private const byte BigVersion = 43;

    // No sound file makes us read its metadata more often than this.
    private const int MostRereads = 16;
    private const int SpareBytes = 1 << 20;

    private long metadataBytes;

    public TiffBytes(InputFile file)
    {
        byte[] header = file.Read(0, HeaderBytes);
        File = file;
        BigEndian = header[0] == 'M';
        if (!Recognises(header))
        {
            throw new InputException(file.Path, "It is not a TIFF file.", "Copy or export it again.");
        }

        OffsetBytes = Integer(header.AsSpan(2, 2)) == BigVersion ? sizeof(long) : sizeof(int);
        FirstDirectory = Integer(file.Read(OffsetBytes, OffsetBytes));
    }

    public InputFile File { get; }

    public bool BigEndian { get; }

    /// <summary>4, or 8 in a BigTIFF.</summary>
    public int OffsetBytes { get; }

    public long FirstDirectory { get; }

    /// <summary>One past the last byte that the file's structure has accounted for so far.</summary>
    public long Furthest { get; private set; }

    public static bool Recognises(ReadOnlySpan<byte> header) =>
        header is [(byte)'I', (byte)'I', ClassicVersion or BigVersion, 0, ..]
            or [(byte)'M', (byte)'M', 0, ClassicVersion or BigVersion, ..];

    public void Reach(long end) => Furthest = Math.Max(Furthest, end);

    public byte[] ReadMetadata(long offset, long count)
    {
        byte[] bytes = File.Read(offset, count);
        metadataBytes += count;
        Reach(offset + count);
        return bytes;
    }

    /// <summary>Stops a walk over pages that all point at the same large table, which would take quadratic time.</summary>
    public void CheckProgress()
    {
        if (metadataBytes > (MostRereads * File.Length) + SpareBytes)
        {
            throw File.Damaged("its directories overlap");
        }
    }

    /// <summary>An unsigned number of 1, 2, 4 or 8 bytes. One of 2⁶³ or more comes out negative.</summary>
    public long Integer(ReadOnlySpan<byte> bytes) => bytes.Length switch
    {
        1 => bytes[0],
        2 => BigEndian ? BinaryPrimitives.ReadUInt16BigEndian(bytes) : BinaryPrimitives.ReadUInt16LittleEndian(bytes),
        4 => BigEndian ? BinaryPrimitives.ReadUInt32BigEndian(bytes) : BinaryPrimitives.ReadUInt32LittleEndian(bytes),
        _ => BigEndian ? BinaryPrimitives.ReadInt64BigEndian(bytes) : BinaryPrimitives.ReadInt64LittleEndian(bytes),
    };

    public long Word(byte[] bytes, int offset) => Integer(bytes.AsSpan(offset, 4));

    public double Double(byte[] bytes, int offset) => BitConverter.Int64BitsToDouble(Integer(bytes.AsSpan(offset, 8)));

    public double Rational(byte[] bytes, int offset) => (double)Word(bytes, offset) / Word(bytes, offset + 4);
}
