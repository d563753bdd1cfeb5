using System.Text;
using System.Text.Unicode;

namespace AstroBeats.Formats;

/// <summary>The tags of one page. Values are read from the file when asked for.</summary>
internal sealed class TiffDirectory
{
    private readonly byte[] entries;
    private readonly int word, entryBytes;

    private TiffDirectory(TiffBytes tiff, byte[] entries) =>
        (Tiff, this.entries, word, entryBytes) = (tiff, entries, tiff.OffsetBytes, 4 + (2 * tiff.OffsetBytes));

    public TiffBytes Tiff { get; }

    /// <summary>Where the next page's directory is; 0 after the last.</summary>
    public long Next => Tiff.Integer(entries.AsSpan(entries.Length - word));

    /// <summary>Null when the directory is not wholly inside the file.</summary>
    public static TiffDirectory? At(TiffBytes tiff, long offset)
    {
        int countBytes = tiff.OffsetBytes == 8 ? 8 : 2;
        if (!tiff.File.Holds(offset, countBytes))
        {
            return null;
        }

        long count = tiff.Integer(tiff.File.Read(offset, countBytes));
        long size = (count * (4 + (2 * tiff.OffsetBytes))) + tiff.OffsetBytes;
        if (count is < 0 or > ushort.MaxValue || !tiff.File.Holds(offset + countBytes, size))
        {
            return null;
        }

        return new TiffDirectory(tiff, tiff.ReadMetadata(offset + countBytes, size));
    }

    public bool Has(TiffTag tag) => Find(tag) >= 0;

    public long Count(TiffTag tag) => Find(tag) is >= 0 and int entry ? CountAt(entry) : 0;

    /// <summary>The entry's last field taken as an offset, for private tags whose count is not their size.</summary>
    public long Pointer(TiffTag tag) => Tiff.Integer(entries.AsSpan(Find(tag) + 4 + word, word));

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
            3 or 4 => Number(tag, 0),
            5 or 10 => Tiff.Rational(Bytes(tag), 0),
            11 => BitConverter.UInt32BitsToSingle((uint)Tiff.Word(Bytes(tag), 0)),
            12 => Tiff.Double(Bytes(tag), 0),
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

    private int Find(TiffTag tag, int start = 0)
    {
        var (first, second) = Tiff.BigEndian ? ((byte)((int)tag >> 8), (byte)tag) : ((byte)tag, (byte)((int)tag >> 8));
        for (int entry = start; entry + entryBytes < entries.Length; entry += entryBytes)
        {
            if (entries[entry] == first && entries[entry + 1] == second)
            {
                return entry;
            }
        }

        return -1;
    }

    private long TypeAt(int entry) => Tiff.Integer(entries.AsSpan(entry + 2, 2));

    private long CountAt(int entry) => Tiff.Integer(entries.AsSpan(entry + 4, word));

    private int SizeAt(int entry) =>
        TypeAt(entry) switch { 3 or 8 => 2, 4 or 9 or 11 or 13 => 4, 5 or 10 or 12 or >= 16 => 8, _ => 1 };

    private int IntegerSize(int entry, TiffTag tag) => TypeAt(entry) is 1 or 3 or 4 or 6 or 8 or 9 or 13 or 16 or 17 or 18
        ? SizeAt(entry)
        : throw Tiff.File.Damaged($"its {tag} tag does not hold whole numbers");

    private ReadOnlySpan<byte> ValueAt(int entry)
    {
        long size = (long)Math.Min((ulong)CountAt(entry), 1UL << 56) * SizeAt(entry);
        ReadOnlySpan<byte> field = entries.AsSpan(entry + 4 + word, word);
        return size <= word ? field[..(int)size] : Tiff.ReadMetadata(Tiff.Integer(field), size);
    }
}
