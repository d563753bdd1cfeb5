using System.Globalization;
using System.Text;
using static System.Buffers.Binary.BinaryPrimitives;

namespace AstroBeats.Plugins.Nd2;

/// <summary>Where the contents of a chunk lie.</summary>
internal readonly record struct Payload(long Offset, long Length);

/// <summary>An ND2 file is a series of named chunks. The last lists them all; without it, they are found one by one.</summary>
internal sealed class Chunks
{
    // A chunk starts with the magic number, the length of its padded name, and the length of its contents.
    private const int NameLengthAt = 4;
    private const int PayloadLengthAt = 8;
    private const int HeaderBytes = 16;
    private const int LongestName = 128;
    private const int Alignment = 4096;

    private const string MapName = "ND2 FILEMAP SIGNATURE NAME 0001!";
    private const string MapEnd = "ND2 CHUNK MAP SIGNATURE 0000001!";
    private const string FramePrefix = "ImageDataSeq|";

    private readonly Dictionary<string, long> named = [];
    private readonly Dictionary<int, long> frames = [];

    public Chunks(InputFile file)
    {
        File = file;
        IsWhole = ReadMap();
        if (!IsWhole)
        {
            named.Clear();
            frames.Clear();
            Walk();
        }
    }

    public static ReadOnlySpan<byte> Magic => [0xDA, 0xCE, 0xBE, 0x0A];

    public InputFile File { get; }

    /// <summary>Whether the file ends in its list of chunks, which is written last.</summary>
    public bool IsWhole { get; }

    /// <summary>The number of frames. A frame holds all the channels of one time, position and plane.</summary>
    public int Frames => frames.Count;

    /// <summary>The contents of a frame's chunk; null when the file has none.</summary>
    public Payload? Frame(int index) =>
        frames.TryGetValue(index, out long offset) ? Find($"{FramePrefix}{index}!", offset) : null;

    /// <summary>The contents of a chunk of metadata; null when the file has none.</summary>
    public byte[]? Read(string name)
    {
        if (!named.TryGetValue(name, out long offset))
        {
            return null;
        }

        Payload payload = Find(name, offset);
        return File.Read(payload.Offset, payload.Length);
    }

    private Payload Find(string name, long offset) => HeaderAt(offset) is var (found, payload) && found == name
        ? payload
        : throw File.Damaged($"its chunk {name.TrimEnd('!')} is not where the file lists it");

    // Null unless a whole chunk starts at the offset.
    private (string Name, Payload Payload)? HeaderAt(long offset)
    {
        if (!File.Holds(offset, HeaderBytes))
        {
            return null;
        }

        ReadOnlySpan<byte> header = File.Read(offset, Math.Min(HeaderBytes + LongestName, File.Length - offset));
        long start = offset + HeaderBytes + ReadUInt32LittleEndian(header[NameLengthAt..]);
        long length = ReadInt64LittleEndian(header[PayloadLengthAt..]);
        int nameLength = header[HeaderBytes..].IndexOf((byte)'!') + 1;
        if (!header.StartsWith(Magic) || offset + HeaderBytes + nameLength > start || !File.Holds(start, length))
        {
            return null;
        }

        return (Encoding.Latin1.GetString(header.Slice(HeaderBytes, nameLength)), new Payload(start, length));
    }

    // The file's last eight bytes point at the map. An entry is a name that ends in "!", an offset and a length.
    private bool ReadMap()
    {
        const int EntryBytes = 2 * sizeof(long);
        long offset = ReadInt64LittleEndian(File.Read(File.Length - sizeof(long), sizeof(long)));
        if (HeaderAt(offset) is not (MapName, var payload))
        {
            return false;
        }

        ReadOnlySpan<byte> rest = File.Read(payload.Offset, payload.Length);
        while (rest.IndexOf((byte)'!') is >= 0 and int last)
        {
            string name = Encoding.Latin1.GetString(rest[..(last + 1)]);
            rest = rest[(last + 1)..];
            if (name == MapEnd || rest.Length < EntryBytes)
            {
                return name == MapEnd;
            }

            Add(name, ReadInt64LittleEndian(rest));
            rest = rest[EntryBytes..];
        }

        return false;
    }

    // Chunks follow one another, usually padded to whole pages.
    private void Walk()
    {
        for (long offset = 0; offset < File.Length;)
        {
            if (HeaderAt(offset) is var (name, payload))
            {
                Add(name, offset);
                offset = payload.Offset + payload.Length;
            }
            else
            {
                offset += Alignment - (offset % Alignment);
            }
        }
    }

    private void Add(string name, long offset)
    {
        if (name.StartsWith(FramePrefix, StringComparison.Ordinal)
            && int.TryParse(name.AsSpan(FramePrefix.Length..^1), NumberStyles.None, CultureInfo.InvariantCulture, out int index))
        {
            frames[index] = offset;
        }
        else
        {
            named[name] = offset;
        }
    }
}
