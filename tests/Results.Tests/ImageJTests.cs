using AstroBeats.Engine;
using AstroBeats.Formats;

namespace AstroBeats.Results.Tests;

public class ImageJTests
{
    [SkippableFact]
    public void ImageJOpensOurFilesAndWeOpenItsRegions()
    {
        string jar = Environment.GetEnvironmentVariable("IMAGEJ_JAR") ?? "/usr/share/java/ij.jar";
        Skip.IfNot(File.Exists(jar), "Needs ImageJ.");
        Tools.Require("javac");
        using var temp = new TempFolder();
        var events = new Events([.. RegionTests.Speckles(40), Made.Block(44, 37, 45)]);
        Movie movie = Made.Movie(45, 40, 48, voxel => voxel.Frame / 2f);
        var mask = new DendriteMask([.. Enumerable.Range(0, 40 * 48).Select(i => i > 99)], 40, 48);
        ResultWriter.Write(Made.Run(movie, events, SignalMap.FromMovie(movie), mask), temp["r"],
            Outputs.Labels | Outputs.Rois | Outputs.Signal | Outputs.Dendrites);

        string probe = Repository.PathTo("tests/Results.Tests/ImageJProbe.java");
        string[] arguments =
        [
            "-Djava.awt.headless=true",
            $"-Duser.home={temp.Path}",
            "-XX:TieredStopAtLevel=1",
            "-cp",
            jar,
            probe,
            temp["r"],
            temp.Path,
        ];
        Assert.Equal(
            [
                "labels 45 0.16 micron 0.1 41.0", "signal 45 0.16 micron 0.1 22.0", "dendrites 1 0.16 micron 0.0 255.0",
                .. events.Select(e => $"roi {e.Peak.Frame + 1} {e.Voxels.Length} {e.Id} {e.Id}"),
            ],
            Tools.Run(Tools.Require("java"), arguments).Succeeded().Output.Trim().Split('\n'));

        bool[] Read(string name) => MaskReader.Read(temp[name], 40, 48).Pixels.ToArray();
        string[] names = [.. Directory.GetFiles(temp.Path, "*.tif").Select(Path.GetFileNameWithoutExtension)];
        Assert.Equal(11, names.Length);
        Assert.All(names, name =>
        {
            bool[] theirs = Read($"{name}.tif");
            int differing = theirs.Zip(Read($"{name}.roi")).Count(pair => pair.First != pair.Second);
            Assert.InRange(
                differing,
                0,
                name.StartsWith("exact") ? 0 : theirs.Count(inside => inside) * (name == "curved-line" ? 0.1 : 0.02));
            Assert.Equal(theirs, Read($"{name}.png"));
        });
        Assert.Equal(6, RoiReader.Read(temp["exact-timed.roi"])[0].Frame);
        Assert.Equal([(20.5, 10.25), (5, 30)], RoiReader.Read(temp["points.roi"])[0].Points.Select(point => (point.Y, point.X)));
        Assert.Equal(3, RoiReader.Read(temp["points.roi"])[0].Points[1].Frame);
        Assert.Contains("has no area", Assert.Throws<InputException>(() => Read("points.roi")).Message);
    }
}
