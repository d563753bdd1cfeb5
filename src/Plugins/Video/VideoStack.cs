namespace AstroBeats.Plugins.Video;

/// <summary>The frames of a video: one channel if it is grey, and otherwise red, green and blue.</summary>
internal sealed class VideoStack(Probe probe, Decoder decoder, MovieInfo info) : ImageSet(
    [new(AxisKind.Time, probe.Times.Count), new(AxisKind.Channel, decoder.Channels)], probe.Height, probe.Width, info)
{
    private const int FramesCompared = 5;

    // Converting between brightness and colours rounds, so the colours of a grey video differ by this much.
    private const int ColourRounding = 3;

    public override MovieAccess Access => MovieAccess.InOrder;

    public static VideoStack Open(VideoFile video)
    {
        var probe = Probe.Of(video);
        bool isGrey = probe.PixelFormat.StartsWith("gray", StringComparison.Ordinal) || LooksGrey(video, probe);
        var decoder = new Decoder(video, probe, inColour: !isGrey);
        List<string> warnings = ["A video's frame rate is its playback speed. If it was filmed at another, give --frame-rate."];
        if (!probe.IsLossless)
        {
            warnings.Add($"Its compression ({probe.Codec}) is usually lossy: it can erase small events and make false ones. "
                + "Analyse the microscope's own file if you have it.");
        }

        var info = new MovieInfo(video.Format, decoder.Raster.Type.Name)
        {
            FrameRate = probe.FrameRate,
            FrameRateSource = "the video's header",
            Damage = probe.IsTruncated ? "The file is truncated: it ends within its frames." : null,
            Notes = [$"Decoded by ffmpeg from {probe.Codec}, {probe.PixelFormat}, as {(isGrey ? "grey" : "red, green, blue")}."],
            Warnings = warnings,
        };
        return new VideoStack(probe, decoder, info);
    }

    public override double TimeOf(int image) => probe.Times[image / decoder.Channels];

    public override void Read(int frame, Region region, Span<float> pixels) =>
        decoder.Raster.Convert(decoder.Read(frame / decoder.Channels, frame % decoder.Channels), 0, region, pixels);

    protected override void Dispose(bool disposing)
    {
        decoder.Dispose();
        base.Dispose(disposing);
    }

    // Most videos are stored in colour whatever they show. Blank frames at the start say nothing, and are passed over.
    private static bool LooksGrey(VideoFile video, Probe probe)
    {
        using var colours = new Decoder(video, probe, inColour: true);
        int tolerance = probe.PixelFormat.StartsWith("yuv", StringComparison.Ordinal) ? ColourRounding << (probe.Bits - 8) : 0;
        float[] red = new float[probe.Height * probe.Width];
        float[] other = new float[red.Length];
        int compared = 0;
        for (int frame = 0; frame < probe.Times.Count && compared < FramesCompared; frame++)
        {
            colours.Raster.Type.Convert(colours.Read(frame, 0), 0, 1, red);
            for (int channel = 1; channel < colours.Channels; channel++)
            {
                colours.Raster.Type.Convert(colours.Read(frame, channel), 0, 1, other);
                if (Differ(red, other, tolerance))
                {
                    return false;
                }
            }

            compared += red.AsSpan().ContainsAnyExcept(red[0]) ? 1 : 0;
        }

        return true;
    }

    private static bool Differ(float[] first, float[] second, int tolerance)
    {
        for (int i = 0; i < first.Length; i++)
        {
            if (Math.Abs(first[i] - second[i]) > tolerance)
            {
                return true;
            }
        }

        return false;
    }
}
