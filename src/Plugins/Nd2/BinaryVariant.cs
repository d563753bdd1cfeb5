using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;
using static System.Buffers.Binary.BinaryPrimitives;

namespace AstroBeats.Plugins.Nd2;

/// <summary>
/// Nikon's "lite variant": each item is a type, a UTF-16 name and a value. A list is parsed when it is asked for.
/// </summary>
internal sealed class BinaryVariant(string name, BinaryVariant.Kind kind, ReadOnlyMemory<byte> value, InputFile file) : Variant
{
    private const int CompressedHeaderBytes = 12;
    private const int MostInflatedBytes = 64 << 20;

    // A list starts with its number of items and the length of the whole item, and is followed by each item's offset.
    private const int ListHeaderBytes = sizeof(uint) + sizeof(long);

    private List<Variant>? children;

    public enum Kind : byte
    {
        Boolean = 1,
        Int32 = 2,
        UInt32 = 3,
        Int64 = 4,
        UInt64 = 5,
        Double = 6,
        Pointer = 7,
        String = 8,
        ByteArray = 9,
        List = 11,
        Compressed = 76,
    }

    public override string Name => name;

    public override double? Value => kind switch
    {
        Kind.Boolean => value.Span[0] == 0 ? 0 : 1,
        Kind.Int32 => ReadInt32LittleEndian(value.Span),
        Kind.UInt32 => ReadUInt32LittleEndian(value.Span),
        Kind.Int64 => ReadInt64LittleEndian(value.Span),
        Kind.UInt64 => ReadUInt64LittleEndian(value.Span),
        Kind.Double when ReadDoubleLittleEndian(value.Span) is double number && double.IsFinite(number) => number,
        _ => null,
    };

    public override string? Text => kind == Kind.String ? Decode(value.Span) : null;

    public override byte[]? Bytes => kind == Kind.ByteArray ? value.ToArray() : null;

    public override IReadOnlyList<Variant> Children => children ??= kind == Kind.List ? Parse(value) : [];

    public static BinaryVariant Root(byte[] bytes, InputFile file) =>
        new("", Kind.List, bytes is [(byte)Kind.Compressed, ..] ? Inflate(bytes, file) : bytes, file);

    public override Variant Record() => (Bytes is { } packed ? Root(packed, file) : this).Unwrapped();

    private static string Decode(ReadOnlySpan<byte> text) => Encoding.Unicode.GetString(text).TrimEnd('\0');

    private static byte[] Inflate(byte[] bytes, InputFile file)
    {
        try
        {
            int start = Math.Min(bytes.Length, CompressedHeaderBytes);
            using var stream = new ZLibStream(new MemoryStream(bytes, start, bytes.Length - start), CompressionMode.Decompress);
            var inflated = new MemoryStream();
            Span<byte> buffer = stackalloc byte[4096];
            while (stream.Read(buffer) is > 0 and int count)
            {
                inflated.Write(inflated.Length < MostInflatedBytes ? buffer[..count] : throw new InvalidDataException());
            }

            return inflated.ToArray();
        }
        catch (Exception exception) when (exception is InvalidDataException or IOException)
        {
            throw file.Damaged("its compressed metadata does not decode", exception);
        }
    }

    private List<Variant> Parse(ReadOnlyMemory<byte> rest)
    {
        var items = new List<Variant>();

        // Chunks may be padded with zeros.
        while (rest.Span is [not 0 and byte type, byte nameLetters, ..])
        {
            if ((Kind)type == Kind.Compressed)
            {
                items.AddRange(Inflate(rest.ToArray(), file) is [not (byte)Kind.Compressed, ..] inflated ? Parse(inflated) : []);
                break;
            }

            int valueAt = 2 + (sizeof(char) * nameLetters);
            string itemName = Decode(Slice(rest, 2, valueAt - 2).Span);
            var (start, length, after) = Measure((Kind)type, rest, valueAt);
            items.Add(new BinaryVariant(itemName, (Kind)type, Slice(rest, start, length), file));
            rest = rest[(int)Math.Min(rest.Length, start + length + after)..];
        }

        return items;
    }

    // Where an item's value starts, how long it is, and how many bytes follow it before the next item.
    private (long Start, long Length, long After) Measure(Kind type, ReadOnlyMemory<byte> item, int valueAt)
    {
        switch (type)
        {
            case Kind.Boolean:
                return (valueAt, 1, 0);
            case Kind.Int32 or Kind.UInt32:
                return (valueAt, sizeof(int), 0);
            case Kind.Int64 or Kind.UInt64 or Kind.Double or Kind.Pointer:
                return (valueAt, sizeof(long), 0);
            case Kind.String:
                int letters = MemoryMarshal.Cast<byte, char>(item.Span[valueAt..]).IndexOf('\0');
                return (valueAt, sizeof(char) * (long)letters, sizeof(char));
            case Kind.ByteArray:
                return (valueAt + sizeof(long), ReadInt64LittleEndian(Slice(item, valueAt, sizeof(long)).Span), 0);
            case Kind.List:
                ReadOnlySpan<byte> header = Slice(item, valueAt, ListHeaderBytes).Span;
                long start = valueAt + ListHeaderBytes;
                long offsetBytes = sizeof(long) * (long)ReadUInt32LittleEndian(header);
                return (start, ReadInt64LittleEndian(header[sizeof(uint)..]) - start, offsetBytes);
            default:
                throw file.Damaged($"its metadata has an item of the unknown type {(int)type}");
        }
    }

    private ReadOnlyMemory<byte> Slice(ReadOnlyMemory<byte> bytes, long start, long length) =>
        length >= 0 && length <= bytes.Length - start
            ? bytes.Slice((int)start, (int)length)
            : throw file.Damaged("an item of its metadata runs past the end of its list");
}
