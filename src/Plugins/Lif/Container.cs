using System.Text;
using System.Xml;
using System.Xml.Linq;
using static System.Buffers.Binary.BinaryPrimitives;

namespace AstroBeats.Plugins.Lif;

/// <summary>Where the pixels of a series lie, or would lie if the file were whole.</summary>
internal readonly record struct MemoryBlock(long Offset, long Length);

/// <summary>A LIF file is one XML document and then named blocks of pixels. A LOF file has one block, and then its XML.</summary>
internal sealed class Container
{
    // Everything starts with a mark and a length. A second mark precedes each field that follows.
    private const byte BlockMark = 0x70;
    private const byte FieldMark = 0x2A;
    private const int FirstFieldAt = 8;
    private const int NumberFieldBytes = 1 + sizeof(int);
    private const int LongFieldBytes = 1 + sizeof(long);

    private const string SingleImage = "LMS_Object_File";

    private readonly MemoryBlock? only;
    private readonly long firstBlock;
    private readonly bool hasShortSizes;

    public Container(InputFile file)
    {
        File = file;
        string text = ReadText(FirstFieldAt, out firstBlock) ?? throw DescriptionIsLost();
        if (text == SingleImage)
        {
            // Two version numbers come before the size of the pixels.
            long sizeAt = firstBlock + (2 * NumberFieldBytes);
            long size = ReadField(sizeAt, LongFieldBytes) ?? throw DescriptionIsLost();
            only = new MemoryBlock(sizeAt + LongFieldBytes, size);
            text = ReadText(sizeAt + LongFieldBytes + size + FirstFieldAt, out _) ?? throw DescriptionIsLost();
        }

        Root = Parse(text);
        hasShortSizes = Root.Name == "LMSDataContainerHeader" && Root.Attribute("Version")?.Value == "1";
    }

    public InputFile File { get; }

    public XElement Root { get; }

    public static bool Recognises(ReadOnlySpan<byte> header) => header is [BlockMark, 0, 0, 0, _, _, _, _, FieldMark, ..];

    /// <summary>The block of this name; null when the file ends or is damaged before it.</summary>
    public MemoryBlock? Find(string? name)
    {
        if (only is not null)
        {
            return only;
        }

        int sizeBytes = hasShortSizes ? NumberFieldBytes : LongFieldBytes;
        long offset = firstBlock;
        while (ReadField(offset + FirstFieldAt, sizeBytes) is { } size
            && ReadText(offset + FirstFieldAt + sizeBytes, out long start) is { } found)
        {
            if (found == name)
            {
                return new MemoryBlock(start, size);
            }

            offset = start + Math.Min(size, File.Length);
        }

        return null;
    }

    // Null when no number from 0 is there.
    private long? ReadField(long offset, int bytes)
    {
        if (!File.Holds(offset, bytes) || File.Read(offset, bytes) is not [FieldMark, .. var number])
        {
            return null;
        }

        long value = number.Length == sizeof(long) ? ReadInt64LittleEndian(number) : ReadUInt32LittleEndian(number);
        return value >= 0 ? value : null;
    }

    // A count of UTF-16 letters, then the letters.
    private string? ReadText(long offset, out long end)
    {
        long start = offset + NumberFieldBytes;
        long bytes = sizeof(char) * ReadField(offset, NumberFieldBytes) ?? -1;
        end = start + bytes;
        return File.Holds(start, bytes) ? Encoding.Unicode.GetString(File.Read(start, bytes)) : null;
    }

    private XElement Parse(string xml)
    {
        try
        {
            var settings = new XmlReaderSettings { CheckCharacters = false };
            using var reader = XmlReader.Create(new StringReader(xml.Trim('\0', '\uFEFF')), settings);
            return XElement.Load(reader);
        }
        catch (Exception exception) when (exception is XmlException or ArgumentException)
        {
            throw File.Damaged("its description is not well-formed XML", exception);
        }
    }

    private InputException DescriptionIsLost() =>
        new(File.Path, "The file is truncated or damaged: its description is missing. No frame is whole.", "Copy it again.");
}
