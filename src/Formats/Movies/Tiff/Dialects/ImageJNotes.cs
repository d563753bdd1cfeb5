using System.Text;

namespace AstroBeats.Formats;

/// <summary>The texts in ImageJ's private tag: what Image > Show Info shows, and a label for each image.</summary>
internal sealed class ImageJNotes
{
    // The tag starts with a magic number, then the kind and count of each group of blocks. Another tag lists their sizes.
    private const int GroupBytes = 8;
    private const int MostHeaderBytes = 1024;
    private const int MostTextBytes = 1 << 20;
    private const long InfoKind = 0x696E666F;
    private const long LabelKind = 0x6C61626C;

    private readonly TiffBytes tiff;
    private readonly Dictionary<long, List<(long Offset, long Size)>> blocks = [];

    public ImageJNotes(TiffDirectory tags)
    {
        tiff = tags.Tiff;
        long[] sizes = tags.Numbers(TiffTag.ImageJMetadataSizes);
        long offset = tags.Has(TiffTag.ImageJMetadata) ? tags.Pointer(TiffTag.ImageJMetadata) : -1;
        if (sizes is not [> GroupBytes and < MostHeaderBytes, ..] || !tiff.File.Holds(offset, sizes[0]))
        {
            return;
        }

        byte[] header = tiff.File.Read(offset, sizes[0]);
        int block = 0;
        for (int group = sizeof(int); group + GroupBytes <= header.Length; group += GroupBytes)
        {
            List<(long, long)> found = blocks[tiff.Word(header, group)] = [];
            for (long count = tiff.Word(header, group + sizeof(int)); count > 0 && block + 1 < sizes.Length; count--)
            {
                offset += sizes[block];
                block++;
                found.Add((offset, sizes[block]));
            }
        }
    }

    public string Info => Text(InfoKind, 0);

    /// <summary>Empty when the image has none.</summary>
    public string LabelOf(int image) => Text(LabelKind, image);

    private string Text(long kind, int index)
    {
        var (offset, size) = blocks.GetValueOrDefault(kind, []).ElementAtOrDefault(index);
        Encoding encoding = tiff.BigEndian ? Encoding.BigEndianUnicode : Encoding.Unicode;
        return size < MostTextBytes && tiff.File.Holds(offset, size) ? encoding.GetString(tiff.ReadMetadata(offset, size)) : "";
    }
}
