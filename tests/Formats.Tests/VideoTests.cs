using System.Text.RegularExpressions;
using static AstroBeats.Formats.Tests.Movies;

namespace AstroBeats.Formats.Tests;

public sealed class VideoTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    /// <summary>Saves a movie at 20 frames a second with ffmpeg's options.</summary>
    public static string Write(string path, Movie movie, string options, bool deep = false)
    {
        string raw = Path.Combine(Path.GetDirectoryName(path), "frames.raw");
        float[] values = movie.Read(movie.Bounds);
        File.WriteAllBytes(raw, [.. values.SelectMany(value => BitConverter.GetBytes((ushort)value).Take(deep ? 2 : 1))]);
        string input = $"-v error -f rawvideo -pix_fmt {(deep ? "gray16le" : "gray")} -s {movie.Width}x{movie.Height} -r 20 -i";
        string[] output = options.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        Tools.Run(Tools.Require("ffmpeg"), [.. input.Split(' '), raw, .. output, $"file:{path}"]).Succeeded();
        return path;
    }

    [SkippableTheory]
    [InlineData("-odd: name 'é'.avi", "-c:v rawvideo", 256)]
    [InlineData("a.avi", "-c:v ffv1", 4096)]
    [InlineData("a.mov", "-c:v png -pix_fmt rgb24", 256)]
    public void ALosslessVideoGivesItsPixelsInAnyOrder(string name, string options, int top)
    {
        Movie original = Random(9, 12, 20, top);
        string path = Write(folder[name], original, options, deep: top > 256);

        using MovieFile kept = Open(path);
        using MovieFile direct = MovieOpener.OpenSequential(path, new(), Readers);

        Assert.Equal(original.ReadFrame(7), direct.ReadFrame(7));
        Assert.Equal(original.ReadFrame(2), direct.ReadFrame(2));
        Assert.Equal(original.Read(original.Bounds), kept.Read(kept.Bounds));
        Assert.Equal((1, 20.0), (kept.Info.Channels, kept.Info.FrameRate));
        Assert.DoesNotContain(kept.Info.Warnings, warning => warning.Contains("lossy"));
    }

    [SkippableFact]
    public void ALossyVideoIsReadInOrderWithAWarning()
    {
        string path = Write(folder["a.mp4"], Ramp(20), "-c:v libx264 -pix_fmt yuv420p -crf 5");

        Assert.All(Corners(path).Index(), frame => Assert.InRange(frame.Item - Level(frame.Index), -2, 2));
        AssertWarns("h264) is usually lossy", path);
    }

    [SkippableFact]
    public void ColoursAreChannelsFromRed()
    {
        string path = Write(folder["a.avi"], Ramp(3), "-vf format=rgb24,lutrgb=r=7:b=9 -c:v rawvideo -pix_fmt bgr24");

        Assert.Equal(
            [7, Level(0), 9], [.. Enumerable.Range(0, 3).Select(channel => Corners(path, new() { Channel = channel })[0])]);
    }

    [SkippableFact]
    public void DroppedFramesAreNotFilledIn()
    {
        string path = Write(folder["a.mkv"], Ramp(12), "-vf select='not(between(n,4,5))' -vsync passthrough -c:v ffv1");

        Assert.Equal(new[] { 0, 1, 2, 3, 6, 7, 8, 9, 10, 11 }.Select(Level), Corners(path));
        Assert.Equal(0.3, Info(path).FrameTimes[4], 1e-6);
    }

    [SkippableTheory]
    [InlineData("a.avi", "-c:v rawvideo")]
    [InlineData("a.mov", "-c:v rawvideo -pix_fmt rgb24 -movflags faststart")]
    [InlineData("a.mkv", "-c:v rawvideo -cluster_size_limit 1")]
    public void ATruncatedVideoSaysHowManyFramesAreWhole(string name, string options)
    {
        string path = Write(folder[name], Ramp(20), options);
        File.WriteAllBytes(path, File.ReadAllBytes(path)[..(int)(new FileInfo(path).Length * 2 / 3)]);

        int whole = int.Parse(Regex.Match(Refusal(path), @"truncated.* (\d+) frames are whole").Groups[1].Value);

        Assert.InRange(whole, 9, 13);
        Assert.Equal(Enumerable.Range(0, whole).Select(Level), Corners(path, new() { EndFrame = whole }));
    }

    private static int Level(int frame) => 20 + (10 * frame);

    // Each frame is one level, with a dark last pixel so that it is not blank.
    private static Movie Ramp(int frames)
    {
        const int Side = 64;
        const int Area = Side * Side;
        float[] voxels = [.. Enumerable.Range(0, frames * Area).Select(i => i % Area == Area - 1 ? 0f : Level(i / Area))];
        return Movie.FromArray(voxels, frames, Side, Side);
    }
}
