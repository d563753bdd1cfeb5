namespace AstroBeats.Plugins.Video;

/// <summary>A video's frames as ffmpeg pipes them out, one after another. Going back starts it again.</summary>
internal sealed class Decoder : IDisposable
{
    private const int MostPixels = 8192 * 8192;

    private readonly VideoFile video;
    private readonly Probe probe;
    private readonly string pixelFormat;
    private readonly byte[] frame;
    private Ffmpeg? ffmpeg;
    private int held = -1;

    /// <param name="video">The file.</param>
    /// <param name="probe">What it holds.</param>
    /// <param name="inColour">Whether to decode red, green and blue, and not just brightness.</param>
    public Decoder(VideoFile video, Probe probe, bool inColour)
    {
        this.video = video;
        this.probe = probe;
        if ((long)probe.Height * probe.Width is < 1 or > MostPixels)
        {
            throw InputFile.Damaged(video.Path, $"it claims frames of {probe.Width}×{probe.Height} pixels");
        }

        // These formats keep the stored numbers, where a deeper one would scale them up.
        string layout = inColour ? "gbrp" : "gray";
        pixelFormat = probe.Bits switch { 8 => layout, 32 => $"{layout}f32le", int bits => $"{layout}{bits}le" };
        SampleType type = probe.Bits switch
        {
            8 => new(SampleKind.UnsignedInteger, 8),
            32 => new(SampleKind.FloatingPoint, 32),
            _ => new(SampleKind.UnsignedInteger, 16),
        };
        Raster = new Raster(type, probe.Width * type.Bytes, 1);
        Channels = inColour ? 3 : 1;
        frame = new byte[Channels * probe.Height * Raster.RowBytes];
    }

    public Raster Raster { get; }

    public int Channels { get; }

    /// <summary>One channel of a frame, counting red, green, blue. It is valid until another frame is read.</summary>
    public ReadOnlySpan<byte> Read(int index, int channel)
    {
        if (ffmpeg is null || index < held)
        {
            Start();
        }

        for (; held < index; held++)
        {
            if (ffmpeg!.Output.ReadAtLeast(frame, frame.Length, throwOnEndOfStream: false) < frame.Length)
            {
                throw Failure(held + 1);
            }
        }

        // ffmpeg's order is green, blue, red.
        int plane = (channel + Channels - 1) % Channels;
        int planeBytes = frame.Length / Channels;
        return frame.AsSpan(plane * planeBytes, planeBytes);
    }

    public void Dispose()
    {
        ffmpeg?.Dispose();
        ffmpeg = null;
    }

    // Left alone, ffmpeg would turn the picture, repeat or drop frames to keep a rate, and paint over damage.
    private void Start()
    {
        Dispose();
        held = -1;

        // Stopping at a truncated file's last packet would lose the whole frames that ffmpeg still holds.
        string[] strict = probe.IsTruncated ? [] : ["-xerror", "-err_detect", "crccheck+explode"];
        string[] everyFrame = ["-map", "0:V:0", "-vf", "setpts=N/TB", "-r", "1"];
        string[] raw = ["-f", "rawvideo", "-pix_fmt", pixelFormat, "-s", $"{probe.Width}x{probe.Height}", "pipe:1"];
        ffmpeg = new Ffmpeg("ffmpeg", video, ["-nostdin", "-noautorotate", .. strict, .. video.Input, .. everyFrame, .. raw]);
    }

    private InputException Failure(int index)
    {
        string complaint = ffmpeg!.Finish() ?? "the video ends there";
        Dispose();
        return new InputException(
            video.Path,
            $"The file is damaged: ffmpeg cannot decode frame {index} ({complaint}). {index} frames are whole.",
            index > 0 ? $"Copy it again, or read those with --frames 0:{index}." : "Copy or export it again.");
    }
}
