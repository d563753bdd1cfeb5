using static System.Buffers.Binary.BinaryPrimitives;

namespace AstroBeats.Plugins.Video;

/// <summary>The kind of a video file and whether it is whole. ffmpeg would read one that is cut short without a word.</summary>
internal sealed class VideoFile
{
    private const string Avi = "avi";
    private const string Mp4 = "mov";
    private const string Matroska = "matroska";

    // AVI and MP4 files are series of boxes, each with a name and a size in its first eight bytes.
    private const int BoxHeaderBytes = 8;
    private const int MostBoxes = 1_000_000;

    public VideoFile(InputFile file)
    {
        Path = file.Path;
        Kind = KindOf(file.Header()) ?? throw file.Damaged("it is not a video");
        IsTruncated = Kind != Matroska && EndsWithinBox(file);
    }

    public string Path { get; }

    /// <summary>ffmpeg's name for it.</summary>
    public string Kind { get; }

    public bool IsTruncated { get; }

    public string Format => Kind switch { Avi => "AVI video", Mp4 => "MP4 video", _ => "Matroska video" };

    /// <summary>
    /// The arguments that make it ffmpeg's input. With its kind and protocol fixed, no name or content can make ffmpeg
    /// open anything else.
    /// </summary>
    public string[] Input => ["-protocol_whitelist", "file", "-f", Kind, "-i", $"file:{System.IO.Path.GetFullPath(Path)}"];

    public static string? KindOf(ReadOnlySpan<byte> header) => header switch
    {
        { Length: < 12 } => null,
        _ when header.StartsWith("RIFF"u8) && header[8..].StartsWith("AVI "u8) => Avi,
        _ when header[4..].StartsWith("ftyp"u8) || header[4..].StartsWith("moov"u8) || header[4..].StartsWith("mdat"u8) => Mp4,
        [0x1A, 0x45, 0xDF, 0xA3, ..] => Matroska,
        _ => null,
    };

    private bool EndsWithinBox(InputFile file)
    {
        long offset = 0;
        for (int box = 0; box < MostBoxes && file.Holds(offset, BoxHeaderBytes); box++)
        {
            long size = Kind == Avi ? AviBoxSize(file, offset) : Mp4BoxSize(file, offset);
            if (size < BoxHeaderBytes)
            {
                return false;
            }

            if (!file.Holds(offset, size))
            {
                return true;
            }

            offset += size + (Kind == Avi ? size % 2 : 0);
        }

        return false;
    }

    // 0 for anything after the video's own boxes.
    private static long AviBoxSize(InputFile file, long offset)
    {
        ReadOnlySpan<byte> header = file.Read(offset, BoxHeaderBytes);
        return header.StartsWith("RIFF"u8) ? BoxHeaderBytes + (long)ReadUInt32LittleEndian(header[4..]) : 0;
    }

    // A size of 1 says that the real one follows in 64 bits.
    private static long Mp4BoxSize(InputFile file, long offset)
    {
        long size = ReadUInt32BigEndian(file.Read(offset, sizeof(uint)));
        return size == 1 && file.Holds(offset + BoxHeaderBytes, sizeof(long))
            ? ReadInt64BigEndian(file.Read(offset + BoxHeaderBytes, sizeof(long)))
            : size;
    }
}
