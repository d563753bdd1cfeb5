using System.Net;
using AstroBeats.Engine;
using AstroBeats.Formats;
using AstroBeats.Reports;

namespace AstroBeats.Results.Tests;

public sealed class ReportContentTests : IDisposable
{
    private readonly TempFolder temp = new();
    private readonly List<string> notes = [];

    public void Dispose() => temp.Dispose();

    private string Page(string path = "r/report.html") => WebUtility.HtmlDecode(File.ReadAllText(temp[path]));

    private void Save(Outputs outputs)
    {
        Transient[] events = [Made.Block(8, 18, 20)];
        using Recording recording = Made.Saved(temp["m.tif"], Made.Showing(events));
        ResultWriter.Write(Made.Run(recording, new Events(events)), temp["r"], outputs);
    }

    private List<string> Report(ReportOptions options) => ReportWriter.Write(temp["r"], options, [], notes, default);

    [Fact]
    public void TheChecksMeasureWhatWasPutIn()
    {
        // A band 1000 above an offset of 100 for the first half and 600 for the second, and 4 of 400 pixels at a 12-bit ceiling.
        Movie movie = Made.Movie(40, 20, 20, v => v.Y < 5 ? (v.Frame < 20 ? 1100 : 700) : 100);
        var mask = new DendriteMask([.. Enumerable.Range(0, 400).Select(i => i < 100)], 20, 20);
        ResultWriter.Write(Made.Run(movie, mask), temp["r"], Outputs.Report);
        Assert.Contains("care\">40% dimmer at the end", Page());
        Assert.Contains("No events were found", Page());

        movie = Made.Movie(40, 20, 20, v => v is { Y: 10, X: > 7 and < 12 } ? 4095 : v.X);
        ResultWriter.Write(Made.Run(movie, new Drift(Enumerable.Range(0, 40).Select(i => i == 7 ? new Shift(3, -4) : default))),
            temp["r"], Outputs.Report);
        Assert.Contains("care\">1% of pixels are at the ceiling", Page());
        Assert.Contains("good\">Up to 0.8 µm (5 px)", Page());
    }

    [Fact]
    public void DistributionsGiveTheMedianAndQuartiles()
    {
        ResultWriter.Write(Made.Run([.. new[] { 1, 2, 4, 8, double.NaN }.Select((area, i) => Made.Block(i, 0, 0)
            .With("area_um2", area))]), temp["r"], Outputs.Report);
        Assert.Contains("Area (µm²)", Page());
        Assert.Contains("Median 3, quartiles 1.75 to 5, n = 4.", Page());
        Assert.Contains("None seen", Page());
    }

    [Fact]
    public void TheMethodsNameEachStageWithItsParameters()
    {
        Run run = Made.Run();
        var stage = new StageRecord(
            "Dbscan",
            "Dbscan",
            "1.0.0",
            new Dictionary<string, string> { ["Threshold"] = "7", ["Mask"] = "" },
            1,
            new Dictionary<string, int>())
        {
            Description = "Groups bright voxels into events. It is fast.",
            Units = new Dictionary<string, string> { ["Threshold"] = "σ" },
        };
        var result = new MovieResult(
            run.Result.Events,
            run.Result.ActionPotentials,
            run.Result.Record with
            {
                Recipe = "/lab/mine.csx",
                Stages = [stage],
            });
        string paragraph = Methods.Paragraph(new Subject("cell", result, null, default));
        Assert.Contains("using the mine recipe on 20 frames at 10 Hz of 48 × 40 pixels of 0.16 µm.", paragraph);
        Assert.Contains("Dbscan groups bright voxels into events (Threshold = 7 σ). This gave 0 events", paragraph);
    }

    [Fact]
    public void AReportMadeLaterIsTheSameAndBelongsToTheResult()
    {
        Save(Outputs.Default);
        string original = Page();
        Assert.Equal([temp["r/report.html"], temp["r/overlay.gif"]], Report(new(Gif: true)));
        Assert.Equal(original, Page());
        Save(Outputs.Events);
        Assert.Equal(["action_potentials.csv", "artefacts.csv", "events.csv", "run.json"], Made.Listing(temp["r"]));
        Assert.Empty(notes);
    }

    [Fact]
    public void AMovedMovieCanBeGivenAndAnotherIsRefused()
    {
        Save(Outputs.Default);
        File.Move(temp["m.tif"], temp["moved.tif"]);
        Made.Saved(temp["m.tif"], Made.Showing([])).Dispose();
        Report(new());
        Assert.Contains("not the movie that was analysed", Assert.Single(notes));
        Assert.Contains("The movie was not at hand", Page());
        Assert.Contains("--gif: It needs the movie.", Assert.Throws<InputException>(() => Report(new(Gif: true))).Message);
        Assert.Throws<InputException>(() => Report(new(Movie: temp["m.tif"])));
        Report(new(Movie: temp["moved.tif"]));
        Assert.DoesNotContain("The movie was not at hand", Page());
    }

    [Fact]
    public void OnlyOurOwnReportIsReplaced()
    {
        Save(Outputs.Events);
        temp.Write("r/report.html", "mine");
        Report(new());
        Assert.Equal("mine", Page("r/report.kept.html"));
        Assert.Throws<InputException>(() => Report(new(Output: temp["r/report.kept.html"])));
        Assert.Equal([temp["pages/r.html"]], Report(new(Output: temp["pages"])));
        Assert.Equal([temp["pages/r.html"]], Report(new(Output: temp["pages/r.html"])));
    }

    [Fact]
    public void SensitivityAndTheReviewAreShown()
    {
        Save(Outputs.Events);
        temp.Write("r/sensitivity.csv", "amplitude_dff,snr,injected,recovered\n0.1,2,20,5\n1,20,20,20\n");
        MovieResult result = ResultReader.Read(temp["r"]);
        var review = Review.Open(temp["r"], result.Record.Input);
        review.Decide(review.Match(result.Events)[0], [], Verdict.Rejected);
        Report(new());
        Assert.Contains("Review: 0 accepted, 1 rejected, 0 added and 0 not reviewed.", Page());

        // A quarter of the way up the left edge, then the top right corner.
        Assert.Contains("M52 107.5L346 10", Page());
    }

    [Theory]
    [InlineData(0, 1, "0 0.2 0.4 0.6 0.8 1")]
    [InlineData(-0.03, 0.07, "-0.04 -0.02 0 0.02 0.04 0.06 0.08")]
    [InlineData(0, 0, "0 0.2 0.4 0.6 0.8 1")]
    [InlineData(double.NaN, 3, "0 0.2 0.4 0.6 0.8 1")]
    [InlineData(12, 1234, "0 500 1000 1500")]
    public void AxesEndOnRoundNumbers(double low, double high, string expected) =>
        Assert.Equal(expected, string.Join(' ', Reports.Axis.Linear("", low, high).Ticks.Select(tick => tick.Text)));
}
