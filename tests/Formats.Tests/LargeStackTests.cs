using static AstroBeats.Formats.Tests.Movies;

namespace AstroBeats.Formats.Tests;

public sealed class LargeStackTests
{
    [Fact]
    public void MoreThan65535PagesAreAllRead()
    {
        using var folder = new TempFolder();

        Assert.Equal(
            Enumerable.Range(0, 70_000).Select(page => page % 256), Corners(TiffBuilder.Stack(70_000).Save(folder["long.tif"])));
    }

    [SkippableFact]
    public void AnImageJStackOver4GBIsReadToItsLastPixel()
    {
        Skip.If(OperatingSystem.IsWindows(), "Needs sparse files.");
        const int Side = 1024;
        const int Frames = 4200;
        const int Start = 4096;
        using var folder = new TempFolder();
        string path = new TiffBuilder().Page(
            [],
            (TiffTag.Width, Side),
            (TiffTag.Height, Side),
            (TiffTag.StripOffsets, Start),
            (TiffTag.StripByteCounts, Side * Side),
            (TiffTag.Description, $"ImageJ=1.54\nimages={Frames}\nframes={Frames}")).Save(folder["large.tif"]);
        using var file = File.OpenHandle(path, access: FileAccess.Write, share: FileShare.ReadWrite);
        long end = Start + ((long)Frames * Side * Side);
        RandomAccess.Write(file, [77], end - 1);

        using (MovieFile movie = Open(path))
        {
            Assert.Equal(Frames, movie.Frames);
            Assert.Equal(77, movie.ReadFrame(Frames - 1)[^1]);
        }

        RandomAccess.SetLength(file, end - 1);
        Assert.Contains("holds 4199 of the 4200 images", Refusal(path));
    }

    [SkippableFact]
    public void ABigTiffOver4GBIsReadToItsLastPixel()
    {
        Skip.If(OperatingSystem.IsWindows(), "Needs sparse files.");
        using var folder = new TempFolder();
        const string Script = """
            import sys, tifffile
            movie = tifffile.memmap(sys.argv[1], shape=(2100, 1024, 1024), dtype='u2', bigtiff=True, metadata=None)
            movie[-1, -1, -1] = 777
            movie.flush()
            """;
        Tools.Run(Tools.Python("tifffile"), ["-c", Script, folder["large.tif"]]).Succeeded();

        using MovieFile movie = Open(folder["large.tif"]);

        Assert.Equal(2100, movie.Frames);
        Assert.Equal(777, movie.ReadFrame(2099)[^1]);
    }
}
