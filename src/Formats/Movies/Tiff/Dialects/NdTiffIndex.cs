using System.Text;
using System.Text.Json;
using static System.Buffers.Binary.BinaryPrimitives;

namespace AstroBeats.Formats;

/// <summary>The file NDTiff.index, which gives the axes of each image of the TIFFs beside it.</summary>
internal static class NdTiffIndex
{
    // An entry is the axes as JSON and a file's name, each after its length, then eight numbers. The first locates the pixels.
    private const int NumberBytes = 8 * sizeof(uint);

    /// <summary>The axes of a TIFF's images, by the offset of their pixels; empty when there is no index.</summary>
    public static Dictionary<long, JsonElement> Read(string tiffPath)
    {
        var axesAt = new Dictionary<long, JsonElement>();
        string path = OmeFiles.Beside(tiffPath, "NDTiff.index");
        if (!File.Exists(path))
        {
            return axesAt;
        }

        using var file = new InputFile(path);
        ReadOnlySpan<byte> rest = file.Read(0, file.Length);
        while (TakeText(ref rest) is { } axes && TakeText(ref rest) is { } name && rest.Length >= NumberBytes)
        {
            if (name == Path.GetFileName(tiffPath))
            {
                axesAt[ReadUInt32LittleEndian(rest)] = JsonFields.Parse(axes);
            }

            rest = rest[NumberBytes..];
        }

        return axesAt;
    }

    // Null at the end, which an unfinished index pads with zeros.
    private static string? TakeText(ref ReadOnlySpan<byte> rest)
    {
        if (!TryReadInt32LittleEndian(rest, out int length) || length < 1 || length > rest.Length - sizeof(int))
        {
            return null;
        }

        string text = Encoding.UTF8.GetString(rest.Slice(sizeof(int), length));
        rest = rest[(sizeof(int) + length)..];
        return text;
    }
}
