using System.Text;

namespace AstroBeats.Formats.Tests;

/// <summary>Writes small little-endian TIFFs, sound or not. A page is 4×3 and 8-bit unless its tags say otherwise.</summary>
internal sealed class TiffBuilder
{
    private readonly MemoryStream stream = new();
    private readonly BinaryWriter writer;
    private long link = 4;

    public TiffBuilder() => (writer = new BinaryWriter(stream)).Write("II*\0\0\0\0\0"u8);

    public List<int> Directories { get; } = [];

    /// <summary>Pages whose pixels all equal the page's number, with a description on the first.</summary>
    public static TiffBuilder Stack(int pages, string description = null, int first = 0)
    {
        var tiff = new TiffBuilder();
        for (int page = 0; page < pages; page++)
        {
            tiff.Page(first + page, page == 0 && description is not null ? [(TiffTag.Description, description)] : []);
        }

        return tiff;
    }

    public TiffBuilder Page(int value, params (TiffTag Tag, object Value)[] tags) =>
        Page([.. Enumerable.Repeat((byte)value, 12)], tags);

    /// <summary>Adds a page. A tag's value is a whole number, an array of them or a string.</summary>
    public TiffBuilder Page(byte[] pixels, params (TiffTag Tag, object Value)[] tags)
    {
        var all = new SortedDictionary<TiffTag, object>
        {
            [TiffTag.Width] = 4,
            [TiffTag.Height] = 3,
            [TiffTag.BitsPerSample] = 8,
            [TiffTag.StripOffsets] = Append(pixels),
            [TiffTag.StripByteCounts] = pixels.Length,
        };
        Array.ForEach(tags, tag => all[tag.Tag] = tag.Value);
        var entries = all.Select(tag => (tag.Key, Field: tag.Value switch
        {
            string text => (2, Encoding.UTF8.GetByteCount(text) + 5, Append(Encoding.UTF8.GetBytes($"{text}\0\0\0\0\0"))),
            int[] numbers => (4, numbers.Length, Append([.. numbers.SelectMany(BitConverter.GetBytes)])),
            _ => (4, 1, (int)Convert.ToInt64(tag.Value)),
        })).ToList();
        Directories.Add((int)stream.Length);
        LinkTo(Directories[^1]);
        writer.Write((ushort)entries.Count);
        foreach (var (tag, (type, count, value)) in entries)
        {
            writer.Write((ushort)tag);
            writer.Write((ushort)type);
            writer.Write(count);
            writer.Write(value);
        }

        link = Append([0, 0, 0, 0]);
        return this;
    }

    /// <summary>Points the last directory at a next one.</summary>
    public TiffBuilder LinkTo(int offset)
    {
        stream.Position = link;
        writer.Write(offset);
        stream.Position = stream.Length;
        return this;
    }

    public int Append(byte[] bytes)
    {
        writer.Write(bytes);
        return (int)stream.Length - bytes.Length;
    }

    public string Save(string path, int without = 0)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path));
        File.WriteAllBytes(path, stream.ToArray()[..^without]);
        return path;
    }
}
