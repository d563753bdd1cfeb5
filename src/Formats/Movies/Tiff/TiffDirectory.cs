using System.Buffers.Binary;
using System.Text;
using System.Text.Unicode;

namespace AstroBeats.Formats;

/// <summary>The tags of one page. Values are read from the file when asked for.</summary>
internal sealed class TiffDirectory
{
    // An entry is a tag and a type of two bytes each, then a count and a value or its offset, each as long as an offset.
    private const int TypeAtByte = 2;
    private const int CountAtByte = 4;

    private readonly byte[] entries;
    private readonly int word;
    private readonly int entryBytes;

    private TiffDirectory(TiffBytes tiff, byte[] entries)
    {
        Tiff = tiff;
        this.entries = entries;
        word = tiff.OffsetBytes;
        entryBytes = EntryBytes(tiff);
    }

    private enum FieldType
    {
        Byte = 1,
        Short = 3,
        Long = 4,
        Rational = 5,
        SignedByte = 6,
        SignedShort = 8,
        SignedLong = 9,
        SignedRational = 10,
        Float = 11,
        Double = 12,
        Directory = 13,
        Long8 = 16,
        SignedLong8 = 17,
        Directory8 = 18,
    }

    public TiffBytes Tiff { get; }

    /// <summary>Where the next page's directory is; 0 after the last.</summary>
    public long Next => Tiff.Integer(entries.AsSpan(entries.Length - word));

    /// <summary>Null when the directory is not wholly inside the file.</summary>
    public static TiffDirectory? At(TiffBytes tiff, long offset)
    {
        int countBytes = tiff.OffsetBytes == sizeof(long) ? sizeof(long) : sizeof(ushort);
        if (!tiff.File.Holds(offset, countBytes))
        {
            return null;
        }

        long count = tiff.Integer(tiff.File.Read(offset, countBytes));
        long size = (count * EntryBytes(tiff)) + tiff.OffsetBytes;
        if (count is < 0 or > ushort.MaxValue || !tiff.File.Holds(offset + countBytes, size))
        {
            return null;
        }

        return new TiffDirectory(tiff, tiff.ReadMetadata(offset + countBytes, size));
    }

    public bool Has(TiffTag tag) => Find(tag) >= 0;

    public long Count(TiffTag tag) => Find(tag) is >= 0 and int entry ? CountAt(entry) : 0;

    /// <summary>The entry's last field taken as an offset, for private tags whose count is not their size.</summary>
    public long Pointer(TiffTag tag) => Tiff.Integer(entries.AsSpan(Find(tag) + CountAtByte + word, word));

    /// <summary>The first value of a tag, capped at the largest int.</summary>
    public int Number(TiffTag tag, int absent) => Find(tag) is >= 0 and int entry && CountAt(entry) != 0
        ? (int)Math.Min((ulong)Tiff.Integer(ValueAt(entry)[..IntegerSize(entry, tag)]), int.MaxValue)
        : absent;

    public long[] Numbers(TiffTag tag)
    {
        int entry = Find(tag);
        if (entry < 0)
        {
            return [];
        }

        int size = IntegerSize(entry, tag);
        ReadOnlySpan<byte> bytes = ValueAt(entry);
        long[] values = new long[bytes.Length / size];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = Tiff.Integer(bytes.Slice(i * size, size));
        }

        return values;
    }

    public double? Real(TiffTag tag) => Find(tag) is >= 0 and int entry && CountAt(entry) == 1
        ? TypeAt(entry) switch
        {
            FieldType.Short or FieldType.Long => Number(tag, 0),
            FieldType.Rational or FieldType.SignedRational => Tiff.Rational(Bytes(tag), 0),
            FieldType.Float => BitConverter.UInt32BitsToSingle((uint)Tiff.Word(Bytes(tag), 0)),
            FieldType.Double => Tiff.Double(Bytes(tag), 0),
            _ => null,
        }
        : null;

    public byte[] Bytes(TiffTag tag) => Find(tag) is >= 0 and int entry ? ValueAt(entry).ToArray() : [];

    /// <summary>The first text of a tag; empty when there is none.</summary>
    public string Text(TiffTag tag) => Find(tag) is >= 0 and int entry ? Decode(ValueAt(entry)) : "";

    /// <summary>Every text of a tag that is repeated, as Micro-Manager's description is.</summary>
    public IEnumerable<string> Texts(TiffTag tag)
    {
        for (int entry = Find(tag); entry >= 0; entry = Find(tag, entry + entryBytes))
        {
            Tiff.CheckProgress();
            yield return Decode(ValueAt(entry));
        }
    }

    /// <summary>Text up to its terminator, as UTF-8 or else as the Latin-1 of older Windows software.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes)
    {
        bytes = bytes.IndexOf((byte)0) is >= 0 and int end ? bytes[..end] : bytes;
        return (Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1).GetString(bytes);
    }

    private static int EntryBytes(TiffBytes tiff) => CountAtByte + (2 * tiff.OffsetBytes);

    private int Find(TiffTag tag, int start = 0)
    {
        ushort stored = Tiff.BigEndian ? BinaryPrimitives.ReverseEndianness((ushort)tag) : (ushort)tag;
        for (int entry = start; entry + entryBytes < entries.Length; entry += entryBytes)
        {
            if (BinaryPrimitives.ReadUInt16LittleEndian(entries.AsSpan(entry)) == stored)
            {
                return entry;
            }
        }

        return -1;
    }

    private FieldType TypeAt(int entry) => (FieldType)Tiff.Integer(entries.AsSpan(entry + TypeAtByte, sizeof(ushort)));

    private long CountAt(int entry) => Tiff.Integer(entries.AsSpan(entry + CountAtByte, word));

    private int SizeAt(int entry) => TypeAt(entry) switch
    {
        FieldType.Short or FieldType.SignedShort => sizeof(short),
        FieldType.Long or FieldType.SignedLong or FieldType.Float or FieldType.Directory => sizeof(int),
        FieldType.Rational or FieldType.SignedRational or FieldType.Double or >= FieldType.Long8 => sizeof(long),
        _ => sizeof(byte),
    };

    private int IntegerSize(int entry, TiffTag tag)
    {
        FieldType type = TypeAt(entry);
        bool isReal = type is FieldType.Rational or FieldType.SignedRational or FieldType.Float or FieldType.Double;
        bool isText = SizeAt(entry) == 1 && type is not (FieldType.Byte or FieldType.SignedByte);
        return isReal || isText || type > FieldType.Directory8
            ? throw Tiff.File.Damaged($"its {tag} tag does not hold whole numbers")
            : SizeAt(entry);
    }

    private ReadOnlySpan<byte> ValueAt(int entry)
    {
        // A count is capped far beyond any file, so that its size in bytes cannot overflow.
        const ulong MostValues = 1UL << 56;
        long size = (long)Math.Min((ulong)CountAt(entry), MostValues) * SizeAt(entry);
        ReadOnlySpan<byte> field = entries.AsSpan(entry + CountAtByte + word, word);
        return size <= word ? field[..(int)size] : Tiff.ReadMetadata(Tiff.Integer(field), size);
    }
}
