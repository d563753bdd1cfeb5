using System.IO.Compression;
using System.IO.Hashing;

namespace AstroBeats.Formats;

/// <summary>Reads an ImageJ .roi file or a RoiSet.zip.</summary>
internal static class RoiReader
{
    private const int MostBytes = 64 << 20;

    /// <summary>Whether the first bytes of a file are those of a ROI or of a zip archive.</summary>
    public static bool Recognises(ReadOnlySpan<byte> header) => header.StartsWith(RoiLayout.Magic) || header.StartsWith("PK"u8);

    public static IReadOnlyList<Roi> Read(string path)
    {
        using var file = new InputFile(path);
        return Read(path, file.Length <= MostBytes ? file.Read(0, file.Length) : throw TooLarge(path));
    }

    /// <param name="path">The name to use in messages.</param>
    /// <param name="bytes">The file's contents.</param>
    public static IReadOnlyList<Roi> Read(string path, byte[] bytes)
    {
        try
        {
            return bytes.AsSpan().StartsWith("PK"u8)
                ? ReadSet(path, bytes)
                : [new RoiDecoder(path, bytes).Decode(Path.GetFileNameWithoutExtension(path))];
        }
        catch (Exception exception)
            when (exception is InvalidDataException or IOException or NotSupportedException or ArgumentException)
        {
            throw InputFile.Damaged(path, "it is not a whole zip archive", exception);
        }
    }

    private static List<Roi> ReadSet(string path, byte[] bytes)
    {
        using var archive = new ZipArchive(new MemoryStream(bytes), ZipArchiveMode.Read);
        var rois = new List<Roi>();
        long total = 0;

        // macOS adds a ._ twin of each file to the archives that it makes.
        foreach (ZipArchiveEntry entry in archive.Entries.Where(
            entry => entry.Name.EndsWith(".roi", StringComparison.OrdinalIgnoreCase)
                && !entry.Name.StartsWith("._", StringComparison.Ordinal)))
        {
            byte[] content = entry.Length is >= 0 and <= MostBytes && (total += entry.Length) <= MostBytes
                ? new byte[entry.Length]
                : throw TooLarge(path);
            using Stream stream = entry.Open();
            stream.ReadExactly(content);
            rois.Add(
                Crc32.HashToUInt32(content) == entry.Crc32
                    ? new RoiDecoder($"{path} ({entry.Name})", content).Decode(entry.Name[..^4])
                    : throw InputFile.Damaged(path, $"the checksum of {entry.Name} is wrong"));
        }

        return rois.Count > 0 || archive.Entries.Count == 0
            ? rois
            : throw new InputException(
                path, "The archive holds no .roi files.", "Save the set from ImageJ's ROI Manager with More > Save.");
    }

    private static InputException TooLarge(string path) =>
        new(path, $"It holds more than the limit of {MostBytes >> 20} MB of ROIs.",
            "Use a mask image; if it should be small, the file is damaged.");
}
