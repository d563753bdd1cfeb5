using System.Text.RegularExpressions;
using static AstroBeats.Formats.Tests.Movies;

namespace AstroBeats.Formats.Tests;

/// <summary>ND2, CZI and LIF files that are odd or cannot be read. <see cref="LosslessFormTests"/> has the usual ones.</summary>
public sealed class VendorTests(VendorTests.Variants files) : IClassFixture<VendorTests.Variants>
{
    [SkippableTheory]
    [InlineData("old.nd2", "old Nikon ND2 file")]
    [InlineData("lossy.nd2", "lossy compression")]
    [InlineData("spectral.nd2", "spectral scan")]
    [InlineData("line.nd2", "line or point scan")]
    [InlineData("custom.nd2", "custom loop")]
    [InlineData("jpeg-xr.czi", "JPEG XR")]
    [InlineData("mosaic.czi", "mosaic")]
    [InlineData("airyscan.czi", "Airyscan")]
    [InlineData("spectral.czi", "spectral scan")]
    [InlineData("line.czi", "line scan")]
    [InlineData("spectral.lif", "spectral scan")]
    [InlineData("mosaic.lif", "mosaic")]
    [InlineData("line.lif", "line or point scan")]
    public void AVariantThatIsNotReadIsNamedWithTheWayToConvertIt(string name, string variant) =>
        Assert.Matches($"It.*{variant}.*bfconvert", Refusal(files[name]));

    [SkippableTheory]
    [InlineData("stopped.nd2", new[] { 0, 2, 4, 6 }, "stops after 4 of the 10 frames")]
    [InlineData("one-more.nd2", new[] { 0, 1, 2 }, "The others are left out")]
    [InlineData("ran-on.nd2", new[] { 0, 1, 2, 3, 4, 5 }, "further time points")]
    [InlineData("no-loop.nd2", new[] { 0, 1, 2 }, "")]
    [InlineData("stack.nd2", new[] { 0 }, "give --axes T")]
    [InlineData("pyramid.czi", new[] { 0, 1 }, "")]
    public void ARecordingThatDiffersFromItsPlanIsReadAsItIs(string name, int[] frames, string warning)
    {
        Assert.Equal(frames, Corners(files[name]));
        AssertWarns(warning, files[name]);
    }

    [SkippableTheory]
    [InlineData("stack.nd2", "T", null, new[] { 0, 1 })]
    [InlineData("plain.czi", "TC3", 1, new[] { 1, 4, 7, 10 })]
    [InlineData("plain.lif", "TC2", 1, new[] { 1, 3, 5, 7, 9, 11 })]
    public void AxesCanBeGivenAsForATiff(string name, string axes, int? channel, int[] frames) =>
        Assert.Equal(frames, Corners(files[name], new() { Axes = axes, Channel = channel }));

    [SkippableFact]
    public void AProjectNamesTheSeriesThatCanBeRead()
    {
        Assert.Contains("1 'Series1' (7×5, 12 frames)", Refusal(files["spectral.lif"]));
        Assert.Equal(12, Corners(files["spectral.lif"], new() { Position = 1 }).Length);
        Assert.Contains("There is no position 1", Refusal(files["plain.lif"], new() { Position = 1 }));
    }

    [SkippableFact]
    public void TheScaleIsTheFilesOwn()
    {
        MovieInfo paused = Info(files["paused.nd2"], new() { FirstFrame = 3, EndFrame = 5 });

        Assert.Equal(10, paused.FrameRate.Value, 1e-9);
        Assert.Equal([3.3, 9], paused.FrameTimes);
        Assert.Null(Info(files["uncalibrated.nd2"]).PixelSize);
        Assert.Equal(0.5, Info(files["oblong.czi"]).PixelHeight.Value, 1e-6);
        Assert.Equal(0.5, Info(files["oblong.lif"]).PixelHeight.Value, 1e-6);
    }

    [SkippableFact]
    public void AMissingPartOrFrameEndsTheMovie()
    {
        Assert.Matches(@"goes on in parts \(1\).czi, which is missing. 5 frames are whole", Refusal(files["parts.czi"]));
        Assert.Contains("Give the first file", Refusal(files["later.czi"]));
        Assert.Matches("Frame 3 is missing.*--frames 0:3", Refusal(files["gap.czi"]));
    }

    // Each file is cut at many lengths. The count is checked against where each frame's pixels end in the whole file.
    [SkippableTheory]
    [InlineData("plain.nd2", "TZCY5X7", 2, 140)]
    [InlineData("plain.czi", null, 1, 70)]
    [InlineData("directory-first.czi", null, 1, 70)]
    [InlineData("plain.lif", null, 1, 70)]
    public void ATruncatedFileSaysHowManyFramesAreWhole(string name, string? axes, int step, int imageBytes)
    {
        const int Padding = 32;
        using var folder = new TempFolder();
        byte[] bytes = File.ReadAllBytes(files[name]);
        int[] all = Corners(files[name]);
        int[] ends = [.. all.Skip(1).Select(value => imageBytes + bytes.AsSpan().IndexOf(Pixels(value, imageBytes)))];
        for (int length = ends[0] + Padding; length < bytes.Length - Padding; length += 29)
        {
            File.WriteAllBytes(folder[name], bytes[..length]);

            int whole = int.Parse(Regex.Match(Refusal(folder[name]), @"truncated.* (\d+) frames are whole").Groups[1].Value);

            Assert.InRange(whole - 1, ends.Count(end => end + Padding <= length), ends.Count(end => end <= length));
            Assert.Equal(
                Enumerable.Range(0, whole).Select(frame => step * frame),
                Corners(folder[name], new() { EndFrame = whole, Axes = axes }));
        }
    }

    private static byte[] Pixels(int value, int bytes) =>
        [.. Enumerable.Range(0, bytes).Select(i => (byte)(i % 2 == 0 ? value : 0))];

    /// <summary>The files of write_variants.py, written when first asked for.</summary>
    public sealed class Variants : IDisposable
    {
        private readonly TempFolder folder = new();

        public string this[string name]
        {
            get
            {
                if (!File.Exists(folder["line.lif"]))
                {
                    Python(folder, "import write_variants");
                }

                return folder[name];
            }
        }

        public void Dispose() => folder.Dispose();
    }
}
