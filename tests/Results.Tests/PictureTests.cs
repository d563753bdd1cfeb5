using AstroBeats.Engine;
using AstroBeats.Formats;
using AstroBeats.Reports;

namespace AstroBeats.Results.Tests;

public sealed class PictureTests : IDisposable
{
    private readonly TempFolder temp = new();

    public void Dispose() => temp.Dispose();

    [SkippableFact]
    public void PillowReadsBackEveryPixelOfOurPngAndGif()
    {
        // Noise overflows the GIF's code table, and the small sizes end a frame on each code width's last code.
        var random = new Random(2);
        byte[] palette = [.. Enumerable.Range(0, 768).Select(i => (byte)(i / 3))];
        int[] widths = [1, 17, .. Enumerable.Range(253, 5), 768, 769, 30_001];
        foreach (int width in widths)
        {
            byte[] pixels =
                [.. Enumerable.Range(0, 3 * width).Select(i => (byte)(i < width ? random.Next(256) : random.Next(2)))];
            File.WriteAllBytes(temp[$"{width}.raw"], pixels);
            DiskFile.Write(temp[$"{width}.png"], stream => Png.Write(stream, pixels, 3, width));
            DiskFile.Write(temp[$"{width}.gif"], stream =>
            {
                using var gif = new GifWriter(stream, 1, width, palette, 10);
                Array.ForEach([.. pixels.Chunk(width)], frame => gif.Write(frame));
                gif.Finish();
            });
        }

        Assert.Equal(string.Join(' ', widths.Select(_ => "True True")), Made.Python("PIL", """
            from PIL import Image, ImageSequence
            for stem in sys.argv[1:]:
                raw, frames = open(stem + ".raw", "rb").read(), ImageSequence.Iterator(Image.open(stem + ".gif"))
                print(Image.open(stem + ".png").tobytes() == raw,
                      b"".join(f.convert("L").tobytes() for f in frames) == raw, end=" ")
            """, [.. widths.Select(width => temp[$"{width}"])]));
    }

    [SkippableFact]
    public void AnEventIsOutlinedWhereAndWhenItIs()
    {
        Transient spine = Made.Block(5, 8, 16, 8, frames: 2) with { Kind = "synaptic" };
        ResultWriter.Write(
            Made.Run(Made.Showing([spine], 20, 64, 64), new Events([spine])), temp["r"], Outputs.Overview | Outputs.Gif);

        // The overview shows the field 16 times larger behind a margin of 28, and the GIF 8 times larger.
        Assert.Equal("True False True [5, 6] 20", Made.Python("PIL", """
            from PIL import Image, ImageSequence
            amber = lambda c: c[0] > 200 and c[2] < 80
            picture, movie = Image.open(sys.argv[1] + "/overview.png"), Image.open(sys.argv[1] + "/overlay.gif")
            print(*(amber(picture.getpixel((28 + 16 * x, 28 + 16 * 12))) for x in (16, 20, 24)),
                  [i for i, f in enumerate(ImageSequence.Iterator(movie))
                   if amber(f.convert("RGB").getpixel((8 * 16, 8 * 12)))],
                  movie.n_frames)
            """, temp["r"]));
    }

    [Theory]
    [InlineData(3, 1, 1, 0f)]
    [InlineData(3, 1, 3000, 65535f)]
    [InlineData(5, 1500, 2, -4f)]
    [InlineData(1300, 3, 3, 3e38f)]
    public void OddMoviesAndMeasurementsStillGivePictures(int frames, int height, int width, float value)
    {
        Transient[] events =
        [
            Made.Block(0, 0, 0, 1, frames).With("snr", double.PositiveInfinity).With("flat", -2).With("huge", 1e308)
                .With("tiny", 1e-320),
            new Transient(
                new Voxel(frames - 1, height - 1, width - 1), default) { Kind = "", Trace = new Trace(0, 0, new[] { float.NaN }) }
                .With("huge", -1e308),
        ];
        var drift = new Drift(Enumerable.Range(0, frames).Select(frame => frame == 1 ? new Shift(-5000, 9000) : default));
        Run run = Made.Run(
            Made.Movie(frames, height, width, _ => value), new Events(events), drift,
            new ActionPotentials([new(1, 0, frames - 1, 1)]));
        ResultWriter.Write(run, temp[new string('é', 100) + " 細胞"], Outputs.All);
        string folder = Assert.Single(Directory.GetDirectories(temp.Path));
        Assert.InRange(new FileInfo(Path.Combine(folder, "overview.png")).Length, 10_000, 1_000_000);
        Assert.DoesNotMatch("NaN |Infinity|∞",
            System.Text.RegularExpressions.Regex.Replace(
                File.ReadAllText(Path.Combine(folder, "report.html")), "base64,[^\"]*", ""));
    }

    [Fact]
    public void TheRestingImageIsSteadiedAndHasNoCosmicRay()
    {
        Movie movie = Made.Movie(10, 8, 21, v => v == new Voxel(3, 1, 1) ? 9000 : v.Y == 4 - (v.Frame / 5) && v.X == 5 + v.Frame
            ? 200
            : 10);
        Run run = Made.Run(movie, new Drift(Enumerable.Range(0, 10).Select(frame => new Shift(-(frame / 5), frame))));
        float[] mean = new MovieSample(movie, run.Result, default).Mean;
        Assert.Equal((200, 10), (mean[(4 * 21) + 5], mean[21 + 1]));
    }

    [Fact]
    public void ACapitalStandsOnTheBaselineAndIsAsHighAsTheSize()
    {
        byte[] pixels = Drawn("H");
        int[] rows = [.. pixels.Chunk(3 * 200).Index().Where(row => row.Item.Max() > 127).Select(row => row.Index)];

        Assert.Equal(Enumerable.Range(20, 20), rows);
    }

    [Fact]
    public void DifferentNamesNeverLookAlike()
    {
        string[] names = ["a", "é", "ł", "ğ", "ж", "ы", "α", "β", "細", "胞", "ש", "🧠", "?", "ж\n\uD800"];

        string[] pictures = Array.ConvertAll(names, name => Convert.ToHexString(Drawn(name)));

        Assert.Distinct(pictures);
        Assert.All(pictures, picture => Assert.Contains("FFFFFF", picture));
    }

    [Fact]
    public void ALongNameLosesItsMiddle() =>
        Assert.Equal("ab…yz", Lettering.Fit("abcdefghijklmnopqrstuvwxyz", 14, Lettering.Measure("ab…yz", 14) + 1));

    private static byte[] Drawn(string text)
    {
        var canvas = new Canvas(60, 200, 0);
        canvas.Write(text, 5, 40, 20, 0xFFFFFF);
        return canvas.Pixels;
    }
}
