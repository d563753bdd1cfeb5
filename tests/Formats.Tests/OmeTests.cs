using static AstroBeats.Formats.Tests.Movies;

namespace AstroBeats.Formats.Tests;

public sealed class OmeTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void EachFileOfASetOpensAtItsOwnPosition()
    {
        string xml = Xml(Image(2, 1, Data("pos0.ome.tif", 0, 2)), Image(2, 1, Data("pos1.ome.tif", 0, 2)));
        string first = Save("pos0.ome.tif", 2, xml);
        string second = Save("pos1.ome.tif", 2, xml, first: 10);

        Assert.Equal([0, 1], Corners(first));
        Assert.Equal([10, 11], Corners(second));
        Assert.Equal([10, 11], Corners(first, new() { Position = 1 }));
        Assert.Equal([10, 11], Corners(folder.Path, new() { Position = 1 }));
    }

    [Fact]
    public void EachFileOfASetOpensAtItsOwnChannel()
    {
        string xml = Xml(Image(2, 2, Data("ch1.ome.tif", 0, 2), Data("ch2.ome.tif", 0, 2, channel: 1)));
        Save("ch1.ome.tif", 2, xml);

        Assert.Equal([10, 11], Corners(Save("ch2.ome.tif", 2, xml, first: 10)));
    }

    [Fact]
    public void AMissingOrRenamedFileOfASetIsNamed()
    {
        string xml = Xml(Image(5, 1, Data("a.ome.tif", 0, 3), Data("b.ome.tif", 3, 2)));
        string path = Save("a.ome.tif", 3, xml);

        Assert.Matches("goes on in b.ome.tif.*no such file.*--frames 0:3", Refusal(path));
        Assert.Contains("renamed", Refusal(Save("c.ome.tif", 2, xml, first: 3)));
        File.Move(folder["c.ome.tif"], folder["b.ome.tif"]);
        Assert.Equal([0, 1, 2, 3, 4], Corners(path));
    }

    [Fact]
    public void ARenamedSingleFileReadsItselfNotItsNamesake()
    {
        string xml = Xml(Image(2, 1, Data("old.ome.tif", 0, 2)));
        Save("old.ome.tif", 2, xml, first: 50);

        Assert.Equal([0, 1], Corners(Save("new.ome.tif", 2, xml)));
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("latin1")]
    public void ACompanionFileDescribesThePages(string encoding)
    {
        string path = Save("a.ome.tif", 4, Xml("<BinaryOnly MetadataFile='a.companion.ome'/>"));
        Assert.Contains("a.companion.ome, which is missing", Refusal(path));

        string xml = Xml(Image(2, 2, "<TiffData/>")).Replace("<Pixels ", "<Pixels PhysicalSizeX='0.25' PhysicalSizeXUnit='µm' ");
        File.WriteAllText(folder["a.companion.ome"], xml, System.Text.Encoding.GetEncoding(encoding));
        Assert.Equal(0.25, Info(path).PixelSize);
        Assert.Equal([2, 3], Corners(path, new() { Channel = 1 }));
    }

    [Fact]
    public void AnAcquisitionThatStoppedEarlyIsAWarningAndAGapIsAnError()
    {
        AssertWarns("stops after 3 of the 9 frames", Save("a.tif", 3, Xml(Image(9, 1, Data("a.tif", 0, 3)))));
        string gap = Xml(Image(4, 1, Data("b.tif", 0, 2), "<TiffData IFD='2' FirstT='3'/>"));
        Assert.Contains("Frame 2 is missing", Refusal(Save("b.tif", 3, gap)));
        Assert.Contains("holds 3 pages", Refusal(Save("c.tif", 3, Xml(Image(9, 1, Data("c.tif", 0, 9))))));
    }

    [Fact]
    public void PagesBeyondTheXmlAreNotDropped()
    {
        string path = Save("a.tif", 4, Xml(Image(1, 1, "<TiffData IFD='0'/>")));

        Assert.Equal([0, 1, 2, 3], Corners(path));
        AssertWarns("holds 4 pages", path);
    }

    [Theory]
    [InlineData(new[] { 0, 100.2, 200, 300.4, 400.5, 500.6 }, 10, false)]
    [InlineData(new[] { 0, 250.0, 500, 750, 1000, 1250 }, 4, false)]
    [InlineData(new[] { 0, 250.0, 500, 9750, 10000, 10250 }, 4, true)]
    public void TheTimesKeptOutrankTheIntervalAskedFor(double[] milliseconds, double rate, bool uneven)
    {
        var planes =
            milliseconds.Select((time, t) => FormattableString.Invariant($"<Plane TheT='{t}' DeltaT='{time}' DeltaTUnit='ms'/>"));
        MovieInfo info = Info(Save("a.tif", 6, Xml(Image(6, 1, [.. planes]))));

        Assert.Equal(rate, info.FrameRate.Value, 1e-9);
        Assert.Equal(uneven, info.Warnings.Any(warning => warning.Contains("unevenly")));
    }

    private static string Xml(params string[] images) => $"<?xml version='1.0'?><OME>{string.Concat(images)}</OME>";

    private static string Image(int frames, int channels, params string[] children) =>
        $"<Image><Pixels DimensionOrder='XYZTC' SizeX='4' SizeY='3' SizeC='{channels}' SizeT='{frames}' TimeIncrement='0.1'>"
        + $"{string.Concat(children)}</Pixels></Image>";

    private static string Data(string file, int first, int count, int channel = 0) =>
        $"<TiffData FirstT='{first}' FirstC='{channel}' IFD='0' PlaneCount='{count}'>"
        + $"<UUID FileName='{file}'>urn:{file}</UUID></TiffData>";

    private string Save(string name, int pages, string xml, int first = 0) =>
        TiffBuilder.Stack(pages, xml, first).Save(folder[name]);
}
