using System.Globalization;

namespace AstroBeats.Plugins.Video;

/// <summary>What ffprobe says of a file's video: its format, and the time of each packet, which is one frame.</summary>
internal sealed class Probe
{
    private const string Wanted = "stream=codec_name,width,height,pix_fmt,avg_frame_rate,r_frame_rate"
        + ":packet=pts_time,dts_time,flags";

    private static readonly string[] Lossless =
    [
        "rawvideo", "ffv1", "huffyuv", "ffvhuff", "utvideo", "magicyuv", "lagarith", "png", "apng", "tiff", "bmp", "qtrle",
        "msrle", "zlib", "mszh", "zmbv", "tscc", "ljpeg",
    ];

    private readonly Dictionary<string, string> stream = [];

    /// <param name="lines">ffprobe's compact output: lines of a kind and then fields, as in <c>stream|width=512</c>.</param>
    /// <param name="isTruncated">Whether the file is cut short, once all the lines have been read.</param>
    public Probe(IEnumerable<string> lines, Func<bool> isTruncated)
    {
        double lastDecoded = double.NaN;
        foreach (string line in lines)
        {
            Dictionary<string, string> fields = Fields(line);
            if (fields.ContainsKey("stream"))
            {
                stream = fields;
            }
            else if (fields.ContainsKey("packet") && !fields.GetValueOrDefault("flags", "").Contains('D'))
            {
                // A packet that is marked for discarding lies before the start of a trimmed video.
                lastDecoded = Number(fields.GetValueOrDefault("dts_time")) ?? double.NaN;
                Times.Add(Number(fields.GetValueOrDefault("pts_time")) ?? lastDecoded);
            }
        }

        IsTruncated = isTruncated();
        if (IsTruncated && Times.Count > 0)
        {
            // The last packet may be cut. Packets are stored out of order, so a frame after it may follow a lost one.
            Times.RemoveAt(Times.Count - 1);
            Times.RemoveAll(time => time >= lastDecoded);
        }

        Times.Sort();
    }

    /// <summary>When each whole frame is shown, in seconds.</summary>
    public List<double> Times { get; } = [];

    public bool IsTruncated { get; }

    public int Height => Size("height");

    public int Width => Size("width");

    public string Codec => stream.GetValueOrDefault("codec_name", "unknown");

    public string PixelFormat => stream.GetValueOrDefault("pix_fmt", "unknown");

    public bool IsLossless => Lossless.Contains(Codec);

    public double? FrameRate => Ratio("r_frame_rate") ?? Ratio("avg_frame_rate");

    /// <summary>The bits of a sample: the number that ends a name such as gray12le or yuv420p10le, and otherwise 8.</summary>
    public int Bits => PixelFormat switch
    {
        [.., 'f', '3', '2', 'l' or 'b', 'e'] => 32,
        [.., '4', '8', 'l' or 'b', 'e'] or [.., '6', '4', 'l' or 'b', 'e'] or [.., '1', '6', 'l' or 'b', 'e'] => 16,
        [.., '1', ('0' or '2' or '4') and char units, 'l' or 'b', 'e'] => 10 + (units - '0'),
        _ => 8,
    };

    public static Probe Of(VideoFile video)
    {
        using var ffprobe = new Ffmpeg(
            "ffprobe", video, [.. video.Input, "-select_streams", "V:0", "-show_entries", Wanted, "-of", "compact"]);
        using var output = new StreamReader(ffprobe.Output, leaveOpen: true);
        string? complaint = null;
        var probe = new Probe(Lines(output), () =>
        {
            complaint = ffprobe.Finish();
            return video.IsTruncated || complaint?.Contains("prematurely", StringComparison.Ordinal) == true;
        });
        if (probe.Times.Count > 0 && probe.Width > 0)
        {
            return probe;
        }

        throw probe.IsTruncated
            ? new InputException(video.Path, "The file is truncated, and its index is lost. No frame is whole.", "Copy it again.")
            : InputFile.Damaged(video.Path, $"ffmpeg finds no video in it ({complaint ?? "it has no frames"})");
    }

    private static IEnumerable<string> Lines(StreamReader output)
    {
        while (output.ReadLine() is { } line)
        {
            yield return line;
        }
    }

    private static Dictionary<string, string> Fields(string line)
    {
        var fields = new Dictionary<string, string>();
        foreach (string[] field in line.Split('|').Select(field => field.Split('=', 2)))
        {
            fields.TryAdd(field[0], field[^1]);
        }

        return fields;
    }

    private static double? Number(string? text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? value
            : null;

    private int Size(string name) => Number(stream.GetValueOrDefault(name)) is > 0 and double size ? (int)size : 0;

    private double? Ratio(string name) => stream.GetValueOrDefault(name, "").Split('/') is [string above, string below]
        && Number(above) / Number(below) is > 0 and < double.PositiveInfinity and double ratio
        ? ratio
        : null;
}
