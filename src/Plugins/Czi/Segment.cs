using System.Text;
using static System.Buffers.Binary.BinaryPrimitives;

namespace AstroBeats.Plugins.Czi;

/// <summary>
/// A CZI file is a chain of segments, each a name, the room that it takes, the room that it uses, and its contents.
/// </summary>
/// <param name="Name">What it holds.</param>
/// <param name="Start">The offset of its contents.</param>
/// <param name="Room">The distance from there to the next segment.</param>
internal readonly record struct Segment(string Name, long Start, long Room)
{
    public const string Directory = "ZISRAWDIRECTORY";
    public const string SubBlock = "ZISRAWSUBBLOCK";
    public const string Metadata = "ZISRAWMETADATA";
    public const string Attachment = "ZISRAWATTACH";
    public const string AttachmentDirectory = "ZISRAWATTDIR";
    public const int HeaderBytes = 32;

    private const int NameBytes = 16;

    /// <summary>Null when no segment starts at the offset. Its contents may run past the end of the file.</summary>
    public static Segment? At(InputFile file, long offset)
    {
        if (!file.Holds(offset, HeaderBytes))
        {
            return null;
        }

        ReadOnlySpan<byte> header = file.Read(offset, HeaderBytes);
        string name = Encoding.Latin1.GetString(header[..NameBytes]).TrimEnd('\0');
        long room = ReadInt64LittleEndian(header[NameBytes..]);
        bool isSegment = name.StartsWith("ZISRAW", StringComparison.Ordinal) || name == "DELETED";
        return isSegment && room >= 0 ? new Segment(name, offset + HeaderBytes, room) : null;
    }

    /// <summary>The segment at an offset, if it has this name and lies wholly inside the file.</summary>
    public static Segment? Whole(InputFile file, long offset, string name) =>
        At(file, offset) is { } segment && segment.Name == name && file.Holds(segment.Start, segment.Room) ? segment : null;

    /// <summary>The whole segments of a file, up to the first that is not.</summary>
    public static IEnumerable<Segment> Walk(InputFile file)
    {
        long offset = 0;
        while (At(file, offset) is { } segment && file.Holds(segment.Start, segment.Room))
        {
            yield return segment;
            offset = segment.Start + segment.Room;
        }
    }

    /// <summary>Some of its contents.</summary>
    public byte[] Read(InputFile file, long from, long count) => count >= 0 && count <= Room - from
        ? file.Read(Start + from, count)
        : throw file.Damaged($"its segment {Name} is too short for what it describes");
}
