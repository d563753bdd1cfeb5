using System.Text.Json;
using AstroBeats.Evaluation;
using AstroBeats.Formats;

namespace AstroBeats.Cli.Tests;

/// <summary>The shipped recipes on other people's recordings and on the independent benchmark.</summary>
public class AcceptanceTests
{
    // Positions are (frame, y, x), model-labelled from projections and traces.
    [SkippableTheory]
    [InlineData("boutons.tif", "default", new[] { 4, 109, 39, 7, 36, 43 })]
    [InlineData("two-photon.tif", "default", new[] { 125, 93, 55 })]
    [InlineData("two-photon-dark.tif", "default", new[] { 164, 12, 130, 157, 61, 17, 110, 142, 6, 55, 109, 50, 8, 90, 141 })]
    [InlineData("puff.stk", "default", new[] { 18, 9, 10 })]
    [InlineData("astrocyte.tiff", "default", new[] { 32, 11, 57, 47, 11, 57 })]
    [InlineData("astrocyte.tiff", "slow", new[] { 32, 11, 57, 47, 11, 57 })]
    public void FindsTheKnownEventsOfRealRecordings(string file, string recipe, int[] positions)
    {
        using var box = new Sandbox();
        Events found = Run(box, Repository.Shared($"data/movies/{file}"), recipe).Events;
        Assert.All(positions.Chunk(3), at =>
            Assert.Single(
                found, e => Math.Abs(e.Peak.Frame - at[0]) <= 2 && double.Hypot(e.Peak.Y - at[1], e.Peak.X - at[2]) <= 4));
    }

    [SkippableTheory]
    [InlineData("camera-noise.tif", 2)]
    [InlineData("filopodia.tif", 3)]
    public void FindsNextToNothingWhereThereIsNoCalcium(string file, int most)
    {
        using var box = new Sandbox();
        Assert.InRange(Run(box, Repository.Shared($"data/movies/{file}"), "default").Events.Count, 0, most);
    }

    [SkippableTheory]
    [InlineData("confocal-flash.tif", new[] { 20 })]
    [InlineData("astrocyte-bright.tif", new[] { 17, 68, 82 })]
    public void FindsTheFlashesOfWholeCells(string file, int[] frames)
    {
        using var box = new Sandbox();
        ActionPotentials found = Run(box, Repository.Shared($"data/movies/{file}"), "default").ActionPotentials;
        Assert.Equal(frames.Length, found.Count);
        Assert.All(frames.Zip(found), pair => Assert.InRange(pair.Second.Frame, pair.First - 2, pair.First + 2));
    }

    [SkippableFact]
    public void ThePaperRecipeAgreesWithTheBaselineAndTheDefaultBeatsIt()
    {
        string python = Tools.Python("numpy", "scipy", "sklearn", "tifffile"), bench = Repository.Shared("bench");
        using var box = new Sandbox();
        Tools.Run(python,
            ["-B", Path.Combine(bench, "simulate.py"), "standard", box["sim"], "--seed", "7", "--frames", "150"]).Succeeded();
        Tools.Run(
            python, ["-B", Repository.PathTo("benchmarks/baseline.py"), box["sim/standard.tif"], box["baseline"]]).Succeeded();
        double Measure(string folder, string key) => JsonDocument.Parse(
            Tools.Run(python, ["-B", Path.Combine(bench, "score.py"), box["sim"], box[folder]]).Succeeded().Output)
                .RootElement.GetProperty(key).GetDouble();

        var baseline =
            new Events(File.ReadLines(box["baseline/events.csv"]).Skip(1).Select(line => line.Split(',')).Select(cells =>
            new Transient(new Voxel(int.Parse(cells[1]), int.Parse(cells[2]), int.Parse(cells[3])), default)));
        Assert.InRange(Score.Of(baseline, Run(box, box["sim/standard.tif"], "paper").Events).F1, 0.95, 1);

        Run(box, box["sim/standard.tif"], "default");
        Assert.InRange(Measure("default/standard", "f1"), 0.95, 1);
        Assert.InRange(Measure("default/standard", "dice"), 0.88, 1);
    }

    private static Result Run(Sandbox box, string movie, string recipe)
    {
        box.Run("run", movie, "-r", recipe, "-o", recipe, "--write", "events,labels").Succeeded();
        return ResultReader.Read(Path.Combine(box[recipe], Path.GetFileNameWithoutExtension(movie)));
    }
}
