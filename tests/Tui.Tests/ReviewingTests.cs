namespace AstroBeats.Tui.Tests;

public sealed class ReviewingTests : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly string movie;

    public ReviewingTests() => movie = Movies.Write(folder);

    public void Dispose() => folder.Dispose();

    [Fact]
    public void DecisionsSurviveADroppedConnectionAndARerunThatRenumbersTheEvents()
    {
        using var dropped = new Sitting(folder, movie, "paper")
            .Press("2", "a", "r", "k", "k", "1")
            .Answer("g", "68 32 44")
            .Press("m");

        using var console = new Sitting(folder, movie, "paper");
        string[] expected = ["12 transient Accepted", "26 transient Rejected", "40 dendritic Accepted",
            "54 transient Unreviewed", "68 transient Added"];
        Assert.Equal(expected, Rows(console));

        console.Set("Dbscan.Threshold", "5").Set("Dbscan.MinWeight", "60").Press("w");
        Assert.Equal(expected, Rows(console));
        Assert.All(console.Session.Table.All, row => Assert.NotNull(row.Detected));

        console.Set("Dbscan.MinWeight", "1e9");
        Assert.Equal([expected[0], expected[2], expected[4]], Rows(console));
        console.Press("u", "2", "u", "u");
        Assert.Equal([expected[0], expected[1], "40 synaptic Accepted", expected[3], "68 transient Unreviewed"], Rows(console));
    }

    [Fact]
    public void AFilteredReviewMovesOnToTheNextEvent()
    {
        using var console = new Sitting(folder, movie, "paper").Press("2").Answer("/", "unrev")
            .Press("CursorDown", "a").Shows("3 fit unrev");
        Assert.Equal((40, 40), (console.Selected.Peak.Frame, console.Session.Viewer.Frame));
        console.Press("r", "r", "r").Shows("No event fits").Press("a").Shows("No event is selected");
    }

    [Fact]
    public void TheTableSortsAndSelectingJumpsToTheEvent()
    {
        using var console = new Sitting(folder, movie, "paper")
            .Press("2")
            .Answer("s", "volume")
            .Press("S")
            .Shows("↓volume_voxels");
        Assert.Equal(
            console.Events.OrderByDescending(e => e["volume_voxels"]).Select(e => e.Id),
            console.Session.Table.Rows.Select(row => row.Detected.Id));
        console.Press("CursorDown").Shows("ΔF ─").Shows($"raw {console.Selected.Peak.Frame} (peak)");
        Assert.Equal(console.Selected.Peak, console.Session.Viewer.Cursor);
    }

    [Theory]
    [InlineData("frame>26", "40 54")]
    [InlineData("frame >= 26 x<40", "40 54")]
    [InlineData("-rejected", "12 40 54")]
    [InlineData("review=rej", "26")]
    [InlineData("KIND != synaptic id<3", "12 26")]
    [InlineData("str>1e9", "")]
    public void FiltersCombineWordsAndComparisons(string filter, string frames)
    {
        using var console = new Sitting(folder, movie, "paper").Press("2", "a", "r").Answer("/", filter);
        Assert.Equal(frames, string.Join(' ', console.Session.Table.Rows.Select(row => row.Peak.Frame)));
    }

    [Theory]
    [InlineData("sinaptic", "Did you mean 'synaptic'?")]
    [InlineData("frame>1,5", "does not compare a measurement with a number")]
    [InlineData("a", "could be accepted or added")]
    [InlineData(">3", "is called '>'")]
    public void AWrongFilterSaysWhy(string filter, string message) =>
        Assert.Contains(message, Assert.Throws<UsageException>(() => EventFilter.Parse(filter, ["frame"], [])).Message);

    [Fact]
    public void InTheMovieOnlyTheEventUnderTheCursorIsJudged()
    {
        using var console = new Sitting(folder, movie, "paper").Press("m").Shows("This picture has no frames");
        console.Answer("g", "5 5 5").Press("r").Shows("No event is under the cursor");
        Assert.False(Directory.Exists(folder["out"]));
        console.Answer("g", "41 32 31").Press("r").Shows("Event 3 is rejected");
    }

    [Fact]
    public void AnEvaluationOpensOnItsFalseAndMissedEvents()
    {
        Events found = Movies.Analyse(folder, "paper", write: true).Events;
        string rows = string.Concat(
            found.Select(e => $"{(e.Id == 2 ? "false" : "matched")},{e.Peak.Frame},{e.Peak.Y},{e.Peak.X},{e.Id}\n"));
        string list = folder.Write(
            "out/cell/evaluation.csv",
            $"outcome,frame,y,x,event_id\n{rows}missed,68,32,44,\nmissed,75,5,5,\n");

        using var console = new Sitting(folder, list).Shows("3 fit -matched").Shows("Event 2 false");
        console.Press("a").Shows("Not detected missed").Press("a", "r", "e");
        Assert.Equal(["26 transient Accepted", "68 transient Added", "75 transient Rejected"], Rows(console));
        Assert.Equal(
            ["12", "26", "40", "54", "68"],
            File.ReadLines(folder["out/cell/reviewed.csv"]).Skip(1).Select(line => line.Split(',')[0]));
    }

    [Fact]
    public void ADecisionThatCannotBeSavedIsNotShownAsMade()
    {
        using var console = new Sitting(folder, movie, "paper");
        folder.Write("out", "a file where the folder should go");
        console.Press("2", "a").Shows("The decision was not saved");
        Assert.All(console.Session.Table.All, row => Assert.Equal(Verdict.Unreviewed, row.Verdict));
    }

    private static IEnumerable<string> Rows(Sitting console) =>
        console.Session.Table.Rows.Select(row => $"{row.Peak.Frame} {row.Kind} {row.Verdict}");
}
