using System.IO.Compression;
using AstroBeats.Formats;
using AstroBeats.Reports;

namespace AstroBeats.Results.Tests;

public sealed class RegionTests : IDisposable
{
    private static readonly Region Field = new(0, 0, 40, 48);
    private readonly TempFolder temp = new();

    public void Dispose() => temp.Dispose();

    /// <summary>Random speckle has every awkward case: holes, islands, and pixels that touch at a corner.</summary>
    internal static Events Speckles(int count) => new(Enumerable.Range(0, count).Select(i =>
    {
        var random = new Random(i);
        Transient block = Made.Block(i, random.Next(32), random.Next(40), 1 + (i % 9));
        return block with { Voxels = block.Voxels.ToArray().Where(voxel => voxel == block.Peak || random.Next(3) > 0).ToArray() };
    }));

    internal static byte[] Zip(Events events)
    {
        var stream = new MemoryStream();
        RoiSetWriter.Write(stream, events, new MovieSelection(), KindColours.Of);
        return stream.ToArray();
    }

    private string Refusal(string path) => Assert.Throws<InputException>(() => MaskReader.Read(path, 40, 48)).Message;

    [Fact]
    public void AnOutlineRunsAlongThePixelsEdges() =>
        Assert.Equal(
            [2, 5, 3, 5, 3, 4, 4, 4, 4, 3, 2, 3],
            Assert.Single(Outline.Of(new Region(2, 3, 2, 2), [true, true, true, false]).Loops));

    [Fact]
    public void RoisHoldExactlyTheEventsPixels()
    {
        Events events = Speckles(300);
        IReadOnlyList<Roi> rois = RoiReader.Read("set.zip", Zip(events));
        Assert.Equal(events.Select(e => (int?)e.Peak.Frame), rois.Select(roi => roi.Frame));
        Assert.Equal(
            events.Select(e => e.Voxels.ToArray().Select(v => (v.Y, v.X)).ToArray()),
            rois.Select(roi => roi.Pixels(Field).ToArray()));
    }

    [Fact]
    public void ASetIsTheUnionOfItsRoisAndIgnoresStrays()
    {
        File.WriteAllBytes(
            temp["set.zip"],
            Zip(new Events([Made.Block(0, 0, 0), Made.Block(5, 2, 2), Made.Block(6, 38, 46, 5)])));
        using (ZipArchive archive = ZipFile.Open(temp["set.zip"], ZipArchiveMode.Update))
        {
            archive.CreateEntry("__MACOSX/._a.roi");
            archive.Entries[0].ExtractToFile(temp["one.roi"]);
        }

        Assert.Equal(
            (9 + 9 - 1 + 4, 9),
            (MaskReader.Read(temp["set.zip"], 40, 48).Area, MaskReader.Read(temp["one.roi"], 40, 48).Area));
    }

    [Fact]
    public void AMaskImageIsWhatIsAboveZeroOnAnyPage()
    {
        Made.Saved(temp["mask.tif"], Made.Movie(3, 40, 48, v => v.Y == v.Frame ? 2 : v.Y == 9 ? float.NaN : 0)).Dispose();
        Assert.Equal(
            Enumerable.Range(0, 40 * 48).Select(i => i < 3 * 48),
            MaskReader.Read(temp["mask.tif"], 40, 48).Pixels.ToArray());
    }

    [SkippableFact]
    public void PngMasksOfEveryKindAgreeWithPillow()
    {
        string expected = Made.Python("PIL", """
            import random
            from PIL import Image
            random.seed(1)
            inside = [random.random() < 0.4 for _ in range(40 * 48)]
            def save(name, mode, on, off, palette=None):
                image = Image.new(mode, (48, 40))
                image.putdata([on() if i else off for i in inside])
                if palette:
                    image.putpalette(palette)
                image.save(f"{sys.argv[1]}/{name}.png", optimize=mode != "P")
            some = lambda: random.randint(1, 255)
            save("bits", "1", lambda: 255, 0)
            save("grey", "L", some, 0)
            save("deep", "I;16", lambda: 256 * some(), 0)
            save("colour", "RGB", lambda: (0, 0, some()), (0, 0, 0))
            save("painted", "RGBA", lambda: (some(), some(), 0, 255), (255, 255, 255, 0))
            save("grey-alpha", "LA", lambda: (some(), 255), (0, 255))
            save("white-first", "P", lambda: 0, 1, [255, 255, 255, 0, 0, 0])
            save("inverted-table", "P", lambda: 255, 0, [255 - i // 3 for i in range(768)])
            print("".join("01"[i] for i in inside))
            """, temp.Path);
        Assert.Equal(8, Made.Listing(temp.Path).Length);
        Assert.All(Directory.GetFiles(temp.Path), path =>
            Assert.Equal(
                expected,
                string.Concat(MaskReader.Read(path, 40, 48).Pixels.ToArray().Select(inside => inside ? '1' : '0'))));
    }

    [Fact]
    public void ARegionThatCannotBeMeantIsRefused()
    {
        string Image(Movie movie)
        {
            Made.Saved(temp["m.tif"], movie).Dispose();
            return temp["m.tif"];
        }

        Assert.Contains("The mask is 40×48 pixels, and the movie 48×40.", Refusal(Image(Made.Movie(1, 48, 40, _ => 1))));
        Assert.Contains("covers no pixel", Refusal(Image(Made.Movie(1, 40, 48, _ => 0))));
        Assert.Contains("it is not a mask", Refusal(Image(Made.Showing([]))));
        File.WriteAllBytes(temp["far.zip"], Zip(new Events([Made.Block(0, 0, 0), Made.Block(1, 100, 100)])));
        Assert.Contains("The ROI '0002-0101-0101-event2' covers no pixel", Refusal(temp["far.zip"]));
        Assert.Contains("not an ImageJ ROI", Refusal(temp.Write("text.roi", "hello")));
        Assert.Contains("no such file", Refusal(temp["missing.roi"]));
    }
}
