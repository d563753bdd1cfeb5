using System.Text;
using static System.FormattableString;
using static AstroBeats.Formats.Tests.Movies;

namespace AstroBeats.Formats.Tests;

/// <summary>Habits of single programs, which a reader of the plain format would misread.</summary>
public sealed class DialectTests : IDisposable
{
    private const string Pixels = "<Pixels DimensionOrder='XYCZT' SizeX='4' SizeY='3' SizeC='1' PhysicalSizeX='0.3' ";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void PrairiesOmeXmlOutranksItsMetaMorphTags()
    {
        string listed = string.Concat(Enumerable.Range(0, 3).Select(t => FileEntry($"t{t}.ome.tif", t, 0)));
        for (int t = 0; t < 3; t++)
        {
            string xml = t == 0 ? Ome($"SizeT='3'>{listed}") : "<OME><BinaryOnly MetadataFile='t0.ome.tif'/></OME>";
            new TiffBuilder().Page(t, (TiffTag.Description, xml), (TiffTag.MetaMorphPlanes, 8)).Save(folder[$"t{t}.ome.tif"]);
        }

        Assert.Equal([0, 1, 2], Corners(folder["t1.ome.tif"]));
        Assert.Equal(0.3, Info(folder.Path).PixelSize);
    }

    [Fact]
    public void AnyFileOfAThorImageSetOpensItsPlaneWithEachFilesTime()
    {
        (int Time, int Plane)[] places = [.. Enumerable.Range(0, 6).Select(i => (i / 2, i % 2))];
        static string Name((int Time, int Plane) place) => $"ChanA_001_001_00{place.Plane + 1}_00{place.Time + 1}.tif";
        string listed = string.Concat(places.Select(place => FileEntry(Name(place), place.Time, place.Plane)));
        foreach (var (index, place) in places.Index())
        {
            string own = Invariant($"<Plane DeltaT='{index * 0.25}' TheZ='{place.Plane}' TheT='{place.Time}'/>");
            string xml = Ome($"SizeT='3' SizeZ='2' TimeIncrement='0'>{own}{(index == 0 ? listed : "")}");
            TiffBuilder.Stack(1, xml, first: index).Save(folder[Name(place)]);
        }

        string later = folder[Name((2, 1))];
        Assert.Equal([1, 3, 5], Corners(later));
        Assert.Equal([0, 2, 4], Corners(folder.Path));
        Assert.Equal(2, Info(later).FrameRate);

        File.Delete(folder[Name((0, 0))]);
        Assert.Equal([5], Corners(later));
        AssertWarns("first file lists the others and is missing", later);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void NdTiffTilesArePositions(bool pagesHaveAxes)
    {
        var tiff = new TiffBuilder();
        using (var index = new BinaryWriter(File.Create(folder["NDTiff.index"])))
        {
            for (int page = 0; page < 6; page++)
            {
                string axes = $$"""{"time": {{page / 2}}, "row": 0, "column": {{page % 2}}}""";
                int pixelsAt = tiff.Append([]);
                tiff.Page(page, (TiffTag.MicroManager, pagesHaveAxes ? $$"""{"Axes": {{axes}}}""" : "{}"));
                foreach (string text in new[] { axes, "a.tif" })
                {
                    index.Write(text.Length);
                    index.Write(Encoding.ASCII.GetBytes(text));
                }

                index.Write([.. BitConverter.GetBytes(pixelsAt), .. new byte[28]]);
            }
        }

        Assert.Equal([1, 3, 5], Corners(tiff.Save(folder["a.tif"]), new() { Position = 1 }));
    }

    [Theory]
    [InlineData("{\"Exposure-ms\": 50}", 20, true)]
    [InlineData("{\"Exposure-ms\": 0.5}", 1000, false)]
    [InlineData("{\"Exposure-ms\": 50, \"ElapsedTime-ms\": TIME}", 12.5, false)]
    public void MicroManagerCannotKeepAnIntervalShorterThanTheExposure(string tags, double rate, bool warns)
    {
        var tiff = new TiffBuilder();
        string[] pageTags = [.. Enumerable.Range(0, 4).Select(page => tags.Replace("TIME", $"{80 * page}"))];
        foreach (string json in pageTags)
        {
            string xml = Ome("SizeT='4' TimeIncrement='1' TimeIncrementUnit='ms'>");
            tiff.Page(0, (TiffTag.Description, xml), (TiffTag.MicroManager, json));
        }

        Assert.All([Info(tiff.Save(folder["a.ome.tif"])), Info(SavedByImageJ(pageTags))], info =>
        {
            Assert.Equal(rate, info.FrameRate.Value, 1e-6);
            Assert.Equal(warns, info.Warnings.Any(warning => warning.Contains("shorter than its exposure")));
        });
    }

    [Fact]
    public void MetaSeriesMillisecondsAreNotPadded()
    {
        var tiff = new TiffBuilder();
        foreach (string time in new[] { "45.955", "46.5", "46.55", "46.105" })
        {
            tiff.Page(
                0, (TiffTag.Description, $"<MetaData><prop id=\"acquisition-time-local\" value=\"20240708 14:44:{time}\"/>"));
        }

        Assert.Equal(20, Info(tiff.Save(folder["a.tif"])).FrameRate.Value, 1e-3);
    }

    [SkippableFact]
    public void NwbRowsComeFirstOnlyWhereItsDimensionSaysSo()
    {
        Python(folder, """
            import h5py
            for name, shape in ("schema", (5, 8, 6, 3)), ("rows-first", (5, 6, 8)), ("external", (0, 0, 0)):
                with h5py.File(name + ".nwb", "w") as file:
                    group = file.create_group("acquisition/cell")
                    group.attrs["neurodata_type"] = "OnePhotonSeries"
                    group["data"], group["dimension"], group["field_of_view"] = np.ones(shape), [8, 6], [4e-6, 6e-6]
                    group["timestamps"] = [0, 0.1, 0.2, 0.5, 0.6]
                    if name == "external":
                        group["external_file"] = ["cell.tif"]
            """);

        Assert.All(["schema", "rows-first"], name =>
        {
            using MovieFile movie = Open(folder[$"{name}.nwb"]);
            Assert.Equal((5, 6, 8, name == "schema" ? 3 : 1), (movie.Frames, movie.Height, movie.Width, movie.Info.Planes));
            Assert.Equal(0.5, movie.Info.PixelSize.Value, 1e-9);
            Assert.Equal(1, movie.Info.PixelHeight.Value, 1e-9);
            Assert.Equal(0.5, movie.Info.FrameTimes[3]);
            Assert.Equal(name == "schema", ((SelectedMovie)movie).WasMisread);
        });
        Assert.Contains("frames in other files", Refusal(folder["external.nwb"]));
    }

    [SkippableFact]
    public void AnArrayWhoseValuesSayThatTimeIsLastIsAWarning()
    {
        Python(folder, """
            random = np.random.default_rng(1)
            t, y, x = np.ogrid[:50, :40, :60]
            cell = 100 + 300 * np.exp(-(y - x / 2 - 5) ** 2 / 30)
            movie = random.poisson(cell * np.exp(-t / 200)).astype("u2")
            np.save("first.npy", movie)
            np.save("last.npy", np.moveaxis(movie, 0, -1))
            np.save("noise.npy", random.poisson(100 + 10 * t + 0 * cell))
            """);

        AssertWarns("--axes YXT", folder["last.npy"]);
        Assert.Empty(Info(folder["last.npy"], new() { Axes = "YXT" }).Warnings);
        Assert.Empty(Info(folder["first.npy"]).Warnings);
        Assert.Empty(Info(folder["noise.npy"]).Warnings);
    }

    private static string Ome(string rest) => $"<?xml version='1.0'?><OME><Image>{Pixels}{rest}</Pixels></Image></OME>";

    private static string FileEntry(string name, int time, int plane) =>
        $"<TiffData FirstT='{time}' FirstZ='{plane}'><UUID FileName='{name}'>urn:{name}</UUID></TiffData>";

    // ImageJ keeps Micro-Manager's summary as the stack's information, and each image's tags as its label.
    private string SavedByImageJ(string[] labels)
    {
        string summary = $$"""{"Interval_ms": 1, "Frames": {{labels.Length}}, "Channels": 1, "Slices": 1}""";
        byte[][] texts = [.. labels.Prepend(summary).Select(Encoding.Unicode.GetBytes)];
        byte[] header = [.. "JIJIofni"u8, .. BitConverter.GetBytes(1), .. "lbal"u8, .. BitConverter.GetBytes(labels.Length)];
        var tiff = new TiffBuilder();
        int start = tiff.Append([.. header, .. texts.SelectMany(text => text)]);
        tiff.Page(
            0,
            (TiffTag.Description, $"ImageJ=1.54\nimages={labels.Length}\nframes={labels.Length}\nfinterval=0.001"),
            (TiffTag.ImageJMetadataSizes, (int[])[header.Length, .. texts.Select(text => text.Length)]),
            (TiffTag.ImageJMetadata, start));
        Array.ForEach(labels[1..], _ => tiff.Page(0));
        return tiff.Save(folder["imagej.tif"]);
    }
}
