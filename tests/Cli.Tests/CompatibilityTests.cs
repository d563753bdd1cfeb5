using AstroBeats.Formats;

namespace AstroBeats.Cli.Tests;

/// <summary>
/// What release 1.0.0 wrote from a simulated movie, and a recipe written against it. The fixtures never change.
/// </summary>
public class CompatibilityTests
{
    private static readonly string Fixtures = Repository.PathTo("tests/Cli.Tests/Fixtures/1.0.0"),
        Folder = Path.Combine(Fixtures, "cell");

    [Fact]
    public void TheResultOpensWhole()
    {
        MovieResult result = ResultReader.Read(Folder);
        Assert.Equal([6, 18, 65, 69, 74, 89], result.Detected.Select(e => e.Peak.Frame));
        Assert.Equal([121, 104, 91, 214, 198, 257], result.Detected.Select(e => e.Voxels.Length));
        Assert.Equal(0.4860735, result.Detected[0]["amplitude_dff"]);
        Assert.All(result.Detected, e =>
            Assert.Equal(e["amplitude_dff"], e.Trace.DeltaFOverF0.Span[e.Peak.Frame - e.Trace.Start], 1e-6));
        Assert.Equal(new ActionPotential(29, 27, 46, 0.875), Assert.Single(result.ActionPotentials));
        Assert.Equal((64 * 64, 6, 100), (result.Dendrites.Area, result.Sites.Sum(site => site.EventCount), result.Drift.Count));
        Assert.Equal((0.16, 10), (Math.Round(result.Calibration.PixelSize, 5), Math.Round(result.Calibration.FrameRate, 5)));
        Assert.Equal("4.5", result.Record.Stages.Single(stage => stage.Name == "Dbscan").Parameters["Threshold"]);
    }

    [Fact]
    public void TheReviewKeepsEveryDecision()
    {
        MovieResult result = ResultReader.Read(Folder);
        var review = Review.Open(Folder, result.Record.Input);
        Assert.Empty(review.Warnings);
        Assert.Equal(
            [(6, "synaptic"), (65, "dendritic"), (69, "synaptic"), (74, "synaptic"), (89, "synaptic"), (90, "transient")],
            result.Events.Select(e => (e.Peak.Frame, e.Kind)));
    }

    [Fact]
    public void TheReportIsMadeWithoutTheMovie()
    {
        using var box = new Sandbox();
        box.Run("report", Folder, "-o", "old.html").Succeeded();
        Assert.Contains("Charge", box.Read("old.html"));
    }

    [Fact]
    public void TheRecipeRunsAndKeepsItsColumns()
    {
        using var box = new Sandbox();
        box.Run("run", box.SmallMovie("cell.tif"), "-r", Path.Combine(Fixtures, "recipe.csx"), "--set", "Charge.Scale=3")
            .Succeeded();
        Assert.All(Directory.GetFiles(Folder, "*.csv"), table =>
            Assert.Empty(
                TableRow.ReadAll(table).Columns.Except(TableRow.ReadAll(box[$"results/cell/{Path.GetFileName(table)}"]).Columns))
        );
        Transient first = ResultReader.Read(box["results/cell"]).Detected[0];
        Assert.Equal(3 * first["amplitude_dff"] * first["duration_s"], first["charge"], 1e-5);
    }
}
