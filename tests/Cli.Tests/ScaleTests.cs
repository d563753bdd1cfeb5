using System.Globalization;
using System.Text.Json;

namespace AstroBeats.Cli.Tests;

/// <summary>What a file says about its frames and pixels reaches the results, or is kept out of them.</summary>
public sealed class ScaleTests : IDisposable
{
    // A dendrite runs down the field, with flashes that are higher than wide at frames 20, 50 and 80.
    private const string Scene = """
        import numpy as np, tifffile, h5py
        t, y, x = np.ogrid[:100, :64, :64]
        glow = sum(np.where(t >= frame, 300 * np.exp((frame - t) / 2.0), 0) * np.exp(-(y - row) ** 2 / 16 - (x - 30) ** 2 / 8)
                   for frame, row in [(20, 12), (50, 22), (80, 48)])
        movie = np.random.default_rng(1).poisson(20 + 200 * np.exp(-(x - 30) ** 2 / 12) + glow).astype("u2")
        def ome(name, seconds, height):
            tifffile.imwrite(name + ".tif", movie, ome=True, metadata=dict(
                axes="TYX", PhysicalSizeX=0.2, PhysicalSizeY=height, Plane=dict(DeltaT=list(seconds))))

        """;

    private readonly Sandbox box = new();

    public void Dispose() => box.Dispose();

    [SkippableFact]
    public void TimesFollowTheStampsAndSizesThePixelsShape()
    {
        Python("""
            frame = np.arange(100)
            ome("plain", 3 + frame / 10, 0.2)
            ome("gaps", 3 + frame / 10 + 0.2 * (frame >= 30) + 60 * (frame >= 70), 0.2)
            ome("oblong", 3 + frame / 10, 0.4)
            """);

        box.Run("run", "plain.tif", "gaps.tif", "oblong.tif", "-o", "out", "--write", "events,traces,summary").Succeeded();

        double[] frames = Column("plain/events.csv", "frame");
        Assert.Equal([20, 50, 80], frames);
        Assert.Equal([2, 5.2, 68.2], Column("gaps/events.csv", "time_s"));
        Assert.Equal(68.2, Column("gaps/traces.csv", "time_s")[Array.IndexOf(Column("gaps/traces.csv", "frame"), 80)]);
        Assert.Equal(Column("plain/summary.csv", "observed_s")[0], Column("gaps/summary.csv", "observed_s")[0], 1e-3);
        Assert.Equal(Column("plain/events.csv", "decay_s"), Column("gaps/events.csv", "decay_s"));
        foreach (var (file, column, tolerance) in new[]
        {
            ("events.csv", "area_um2", 1e-4), ("events.csv", "major_axis_um", 0.05), ("summary.csv", "dendrite_length_um", 0.1),
        })
        {
            Assert.Equal(2, Column($"oblong/{file}", column)[0] / Column($"plain/{file}", column)[0], tolerance);
        }
    }

    [SkippableFact]
    public void AReviewOfAMovieThatWasMisreadIsNotApplied()
    {
        Python("""
            with h5py.File("cell.nwb", "w") as file:
                file["acquisition/cell/data"] = np.swapaxes(movie, 1, 2)
                file["acquisition/cell"].attrs["neurodata_type"] = "TwoPhotonSeries"
            """);
        box.Run("run", "cell.nwb", "-o", "out", "--write", "events").Succeeded();

        // Release 1.0.0 gave the movie the fingerprint of its file alone.
        string old = Formats.Fingerprint.Of([box["cell.nwb"]]);
        File.WriteAllText(box["out/cell/run.json"], File.ReadAllText(box["out/cell/run.json"]).Replace($"{old}-2", old));
        File.WriteAllText(box["out/cell/review.jsonl"], $$"""
            {"format":"astrobeats-review","version":1,"fingerprint":"{{old}}","part":"channel 0, position 0, plane 0"}
            {"action":"reject","frame":50,"y":22,"x":30,"reach":5}

            """);

        Outcome outcome = box.Run("run", "cell.nwb", "-o", "out", "--write", "events,summary").Succeeded();

        Assert.True(File.Exists(box["out/cell_frames0-100/review.jsonl"]));
        Assert.Matches("is not applied.*1.0.0 misread", outcome.Error);
        Assert.Contains(50, Column("cell/events.csv", "frame"));
    }

    [SkippableFact]
    public void ImageJsPointsOnAHyperstackCountItsImages()
    {
        string points = Repository.Shared("data/dialects/points_on_2ch_hyperstack.roi");
        Python("""tifffile.imwrite("two.tif", np.stack([movie, movie], axis=1), imagej=True, metadata=dict(axes="TCYX"))""");
        box.Run("run", "two.tif", "-o", "out", "--write", "events,rois").Succeeded();

        box.Run("evaluate", "out/two", "--truth", points).Succeeded();
        string evaluated = File.ReadAllText(box["out/two/evaluation.csv"]);
        var own = JsonElement.Parse(box.Run("evaluate", "out/two", "--truth", "out/two/RoiSet.zip", "--json").Succeeded().Output);

        Assert.Contains(",20,12,10,", evaluated);
        Assert.Contains(",50,22,20,", evaluated);
        Assert.Equal(1, own.GetProperty("f1").GetDouble());
    }

    private void Python(string code) =>
        Tools.Run(Tools.Python("numpy", "tifffile", "h5py"), ["-c", Scene + code], box.Folder).Succeeded();

    private double[] Column(string file, string name)
    {
        string[][] rows = [.. File.ReadLines(box[$"out/{file}"]).Select(line => line.Split(','))];
        int index = Array.IndexOf(rows[0], name);
        return [.. rows[1..].Select(row => double.Parse(row[index], CultureInfo.InvariantCulture))];
    }
}
