using static AstroBeats.Formats.Tests.Movies;

namespace AstroBeats.Formats.Tests;

public sealed class DamagedTiffTests : IDisposable
{
    private readonly TempFolder folder = new();

    private string Path => folder["my movie é.tif"];

    public void Dispose() => folder.Dispose();

    [Fact]
    public void ATruncatedFileIsRefusedAndItsWholeFramesCanStillBeAskedFor()
    {
        TiffBuilder.Stack(5).Save(Path, without: 10);

        Assert.Matches(@"my movie é\.tif: The file is truncated.*--frames 0:4", Refusal(Path));
        Assert.Contains("truncated", Refusal(Path, new() { FirstFrame = 1 }));
        Assert.Contains("truncated", Refusal(Path, new() { EndFrame = 5 }));
        Assert.Equal([1, 2, 3], Corners(Path, new() { FirstFrame = 1, EndFrame = 4 }));
        AssertWarns("truncated", Path, new() { EndFrame = 4 });
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void ACycleOfDirectoriesIsNamed(int target)
    {
        var tiff = TiffBuilder.Stack(3);

        Assert.Contains("cycle after 3 pages", Refusal(tiff.LinkTo(tiff.Directories[target]).Save(Path)));
    }

    [Theory]
    [InlineData(0, 3, 1, "0×3 pixels")]
    [InlineData(4_000_000_000, 4_000_000_000, 1, "beyond the limit")]
    [InlineData(9000, 9000, 1, "beyond the limit")]
    [InlineData(8000, 8000, 1, "too little data")]
    [InlineData(8000, 8000, 8, "too little data")]
    [InlineData(4, 4, 1, "too little data")]
    [InlineData(4, 3, 7, "JPEG")]
    public void AnImpossiblePageIsRefused(long width, long height, int compression, string expected)
    {
        new TiffBuilder().Page(1, (TiffTag.Width, width), (TiffTag.Height, height), (TiffTag.Compression, compression))
            .Save(Path);

        Assert.Contains(expected, Refusal(Path));
    }

    [Theory]
    [InlineData("ImageJ=1.54\nimages=2000000000")]
    [InlineData("ImageJ=1.54\nframes=70000\nslices=70000\nchannels=70000")]
    [InlineData("{\"shape\": [99999999999, 3, 4]}")]
    public void AnImpossibleNumberOfImagesIsRefused(string description) =>
        Assert.Contains("limit of 5000000 images", Refusal(TiffBuilder.Stack(1, description).Save(Path)));

    [Theory]
    [InlineData((int)TiffTag.Width, 2, "frame 2 is 2×3 uint8")]
    [InlineData((int)TiffTag.SampleFormat, 2, "frame 2 is 4×3 int8")]
    [InlineData((int)TiffTag.Photometric, 0, "white-is-zero")]
    public void PagesThatDifferAreNamed(int tag, int value, string expected) =>
        Assert.Contains(expected, Refusal(TiffBuilder.Stack(2).Page(2, ((TiffTag)tag, value)).Page(3).Save(Path)));

    [Theory]
    [InlineData(5)]
    [InlineData(8)]
    [InlineData(32773)]
    [InlineData(50000)]
    public void CompressedDataThatDoesNotDecodeIsAnError(int compression) =>
        Assert.Contains("does not decode", Refusal(
            TiffBuilder.Stack(2).Page([0x7F, 0xFF, 0xFF, 0xFF, 0xFF], (TiffTag.Compression, compression)).Save(Path)));

    [Theory]
    [InlineData("", "empty")]
    [InlineData("II*\0", "truncated")]
    [InlineData("II*\0\0\0\0\0", "never finished")]
    [InlineData("ZISRAWFILE", "truncated")]
    [InlineData("\u00DA\u00CE\u00BE\n", "truncated")]
    [InlineData("p\0\0\0abcd*", "truncated")]
    [InlineData("OLYMPUSRAWFORMAT", "Olympus file.*bfconvert")]
    [InlineData("DCIMG", "Hamamatsu DCIMG file.*bfconvert")]
    [InlineData("version https://git-lfs", "git lfs pull")]
    [InlineData("frame,y,x", "not a TIFF")]
    public void WhatIsNotAMovieIsNamedByItsContent(string content, string expected)
    {
        File.WriteAllText(Path, content, System.Text.Encoding.Latin1);

        Assert.Matches(expected, Refusal(Path));
    }

    [Fact]
    public void AMissingFileIsNamed() => Assert.Contains("my movie é.tif: There is no such file", Refusal(Path));

    [Fact]
    public void AFileThatShrinksWhileOpenIsAnErrorNotZeros()
    {
        using MovieFile movie = Open(TiffBuilder.Stack(30, "ImageJ=1\nframes=30").Save(Path));
        using (var stream = new FileStream(Path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite))
        {
            stream.SetLength(100);
        }

        Assert.Contains("truncated", Assert.Throws<InputException>(() => movie.ReadFrame(29)).Message);
    }

    [Fact]
    public void PixelsThatNoPageAccountsForArePointedOut()
    {
        var tiff = TiffBuilder.Stack(1);
        tiff.Append(new byte[1200]);

        AssertWarns("frames may be missing", tiff.Save(Path));
    }

    [Fact]
    public void AFrameWronglyFlaggedAsAThumbnailIsKept() =>
        Assert.Equal([0, 1], Corners(TiffBuilder.Stack(1).Page(1, (TiffTag.NewSubfileType, 1)).Save(Path)));

    [Fact]
    public void AReadOutsideTheMovieIsRefused()
    {
        using MovieFile movie = Open(TiffBuilder.Stack(5).Save(Path), new() { EndFrame = 2 });

        Assert.Throws<ArgumentOutOfRangeException>(() => movie.ReadFrame(2));
        Assert.Throws<ArgumentOutOfRangeException>(() => movie.Read(0, new Region(0, 2, 1, 3), new float[3]));
    }
}
