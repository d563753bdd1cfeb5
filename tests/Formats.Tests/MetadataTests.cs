using static AstroBeats.Formats.Tests.Movies;

namespace AstroBeats.Formats.Tests;

public sealed class MetadataTests : IDisposable
{
    private readonly TempFolder folder = new();

    private string Path => folder["movie.tif"];

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("unit=\\u00B5m\nfinterval=0.05", 0.25, 20.0)]
    [InlineData("unit=μm\r\nfinterval=0.5\r\ntunit=min", 0.25, 1 / 30.0)]
    [InlineData("unit=nm\nfps=7", 0.00025, null)]
    [InlineData("unit=pixel\nfinterval=1\ntunit=frame", null, null)]
    [InlineData("finterval=0", null, null)]
    public void ImageJUnitsAreConvertedOrLeftUnknown(string header, double? pixelSize, double? frameRate)
    {
        MovieInfo info = Info(new TiffBuilder()
            .Page(0, (TiffTag.Description, $"ImageJ=1.54\n{header}"), (TiffTag.XResolution, 4), (TiffTag.ResolutionUnit, 1)).Save(
                Path));

        Assert.Equal((pixelSize, frameRate), (info.PixelSize, info.FrameRate));
    }

    [Fact]
    public void OblongPixelsAreAWarning() => AssertWarns(
        "not square (0.25 by 0.5 µm)",
        new TiffBuilder().Page(0, (TiffTag.XResolution, 40_000), (TiffTag.YResolution, 20_000), (TiffTag.ResolutionUnit, 3)).Save(
            Path));

    [Fact]
    public void ImageJsInvertingLookupTableLeavesTheValuesAlone() =>
        Assert.Equal(
            [9], Corners(new TiffBuilder().Page(9, (TiffTag.Description, "ImageJ=1.54"), (TiffTag.Photometric, 0)).Save(Path)));

    [Theory]
    [InlineData("5 7 5 7 5 7", new[] { 0, 2, 4 })]
    [InlineData("5 5 7 7 6 5", new[] { 0, 1, 2, 3, 4, 5 })]
    public void MetaSeriesHeightsArePlanesOnlyWhenVisitedInTurn(string heights, int[] expected)
    {
        var tiff = new TiffBuilder();
        foreach (var (page, height) in heights.Split(' ').Index())
        {
            tiff.Page(page, (TiffTag.Description, $"<MetaData><prop id=\"z-position\" value=\"{height}\"/></MetaData>"));
        }

        Assert.Equal(expected, Corners(tiff.Save(Path)));
    }

    [Fact]
    public void ACompressedLsmIsReadDespiteItsByteCounts()
    {
        // Nine bits each: clear, 7, then the strings of 2, 3, 4 and 2 sevens, and the end.
        UInt128 codes = new[] { 256, 7, 258, 259, 260, 258, 257 }
            .Aggregate(UInt128.Zero, (bits, code) => (bits << 9) | (uint)code);
        byte[] strip = new byte[8];
        System.Buffers.Binary.BinaryPrimitives.WriteUInt64BigEndian(strip, (ulong)(codes << 1));
        new TiffBuilder().Page(strip, LsmRecord(1), (TiffTag.Compression, 5), (TiffTag.StripByteCounts, 100_000)).Save(Path);

        using MovieFile movie = Open(Path);

        Assert.Equal(Enumerable.Repeat(7f, 12), movie.ReadFrame(0));
    }

    [SkippableFact]
    public void AnLsmsOffsetsAreFollowedPast4GB()
    {
        Skip.If(OperatingSystem.IsWindows(), "Needs sparse files.");
        long[] offsets = [5000, 3_000_000_000, (1L << 32) + 5000];
        var tiff = new TiffBuilder();
        Array.ForEach(offsets, offset => tiff.Page(0, LsmRecord(3), (TiffTag.StripOffsets, offset)));
        using (var file = File.OpenHandle(tiff.Save(Path), access: FileAccess.Write))
        {
            Array.ForEach(
                [0, 1, 2], page => RandomAccess.Write(file, Enumerable.Repeat((byte)(page + 1), 12).ToArray(), offsets[page]));
        }

        Assert.Equal([1, 2, 3], Corners(Path));
    }

    private static (TiffTag, object) LsmRecord(int frames) =>
        (TiffTag.ZeissLsm, (int[])[0x0400494C, 400, 4, 3, 1, 1, frames, .. new int[93]]);
}
