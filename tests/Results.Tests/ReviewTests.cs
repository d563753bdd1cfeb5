using System.Text;

namespace AstroBeats.Results.Tests;

public sealed class ReviewTests : IDisposable
{
    private static readonly InputRecord Input = new(
        "/data/cell.tif",
        "abc",
        "TIFF",
        "uint16",
        200,
        100,
        100,
        new MovieSelection());

    private readonly TempFolder folder = new();

    private string Journal => folder[Review.FileName];

    public void Dispose() => folder.Dispose();

    [Fact]
    public void ApplyingDropsRejectedEventsChangesKindsAndAddsMissedOnes()
    {
        Events events = At((10, 10, 10), (20, 20, 20), (30, 30, 30));
        Review review = Open();
        Judge(review, events, 0, Verdict.Rejected);
        Judge(review, events, 1, Verdict.Accepted, "dendritic");
        review.Add(new Voxel(5, 50, 50), review.Match(events));

        Assert.Equal(
            ["1 5 transient", "2 20 dendritic", "3 30 transient"], Apply(events).Select(e => $"{e.Id} {e.Peak.Frame} {e.Kind}"));
        EventTables.Reviewed(Reviewed(events.WithColumn("snr", e => e.Id / 2.0))).Save(folder["reviewed.csv"]);
        Assert.Equal(
            "frame,y,x,kind,review,snr\n5,50,50,transient,added,\n" +
            "20,20,20,dendritic,accepted,1\n30,30,30,transient,unreviewed,1.5\n",
            File.ReadAllText(folder["reviewed.csv"]));
    }

    [Fact]
    public void ADecisionFollowsAPeakThatMovesAndIsReplacedThere()
    {
        Judge(Open(), At((10, 10, 10)), 0, Verdict.Rejected);
        Events moved = At((3, 80, 80), (11, 13, 14), (17, 10, 10));
        Assert.Equal([Verdict.Unreviewed, Verdict.Rejected, Verdict.Unreviewed], Open().Match(moved).Select(e => e.Verdict));

        Judge(Open(), moved, 1, Verdict.Accepted);
        Assert.Equal(Verdict.Accepted, Assert.Single(Open().Decisions).Verdict);
    }

    [Fact]
    public void ARejectionNeverPassesToTheNeighbourOfAnEventThatHasGone()
    {
        Judge(Open(), At((10, 10, 10), (12, 10, 13)), 0, Verdict.Rejected);
        Assert.Equal(new Voxel(12, 10, 13), Assert.Single(Apply(At((12, 10, 13)))).Peak);
    }

    [Fact]
    public void DecisionsKeepTheirPlaceWhenOtherFramesAreRead()
    {
        Judge(Open(), At((10, 5, 5), (150, 5, 5)), 0, Verdict.Accepted);
        InputRecord part = Input with { Frames = 100, Selection = new MovieSelection { FirstFrame = 100 } };
        Review.Open(folder.Path, part).Add(new Voxel(7, 1, 1), []);
        Assert.Equal([7], Review.Open(folder.Path, part).Decisions.Select(d => d.Position.Frame));
        Assert.Equal([10, 107], Open().Decisions.Select(d => d.Position.Frame));
    }

    [Fact]
    public void AFileCutAnywhereLosesOnlyItsLastLineAndCanBeContinued()
    {
        Open().Add(new Voxel(1, 1, 1), []);
        Open().Add(new Voxel(50, 50, 50), [], "épine");
        byte[] whole = File.ReadAllBytes(Journal);
        for (int length = 0; length <= whole.Length; length += 3)
        {
            File.WriteAllBytes(Journal, whole[..length]);
            int complete = Math.Max(0, whole[..length].Count(letter => letter == '}') - 1);
            Assert.Equal(complete, Open().Decisions.Count);
            Open().Add(new Voxel(99, 9, 9), []);
            Assert.Equal((complete + 1, 0), (Open().Decisions.Count, Open().Warnings.Count));
        }
    }

    [Fact]
    public void TwoConsolesOnOneResultAgreeWithAPlainList()
    {
        var random = new Random(1);
        Review[] consoles = [Open(), Open()];
        List<Decision> history = [];
        for (int step = 0; step < 100; step++)
        {
            Review review = consoles[random.Next(2)];
            if (random.Next(3) == 0)
            {
                Assert.Equal(history.LastOrDefault(), review.Undo());
                history = [.. history.SkipLast(1)];
            }
            else
            {
                history.Add(
                    new Decision(
                        new Voxel(random.Next(5), 1, 1),
                        (Verdict)random.Next(4),
                        random.Next(2) == 0 ? null : "a \"b\"\n"));
                review.Record(history[^1]);
            }

            var expected = Enumerable.Reverse(history).DistinctBy(d => d.Position)
                .Where(d => d.Verdict != Verdict.Unreviewed).ToHashSet();
            Assert.Equal(expected, Open().Decisions.ToHashSet());
        }
    }

    [Theory]
    [InlineData("utf-8", "\r\n")]
    [InlineData("utf-8", "\r")]
    [InlineData("utf-16", "\r\n")]
    public void AFileSavedAgainByAnEditorIsReadAndContinued(string encoding, string lineEnd)
    {
        Open().Add(new Voxel(1, 1, 1), []);
        File.WriteAllText(
            Journal,
            File.ReadAllText(Journal).ReplaceLineEndings(lineEnd).TrimEnd(),
            Encoding.GetEncoding(encoding));
        Open().Add(new Voxel(50, 1, 1), []);
        Assert.Equal([1, 50], Open().Decisions.Select(d => d.Position.Frame));
    }

    [Theory]
    [InlineData("\"version\":1", "\"version\":2", "version 2")]
    [InlineData("\"frame\":1", "\"frame\":\"one\"", "Line 2")]
    [InlineData("\"add\"", "\"bless\"", "Line 2")]
    [InlineData("astrobeats-review", "other", "does not start as a review")]
    public void ADamagedOrNewerFileIsRefused(string from, string to, string message)
    {
        Open().Add(new Voxel(1, 1, 1), []);
        File.WriteAllText(Journal, File.ReadAllText(Journal).Replace(from, to));
        Assert.Contains(message, Assert.Throws<InputException>(Open).Message);
    }

    [Fact]
    public void AReviewOfAnotherMovieOrChannelWarns()
    {
        Open().Add(new Voxel(1, 1, 1), []);
        Assert.Contains("another movie", Assert.Single(Review.Open(folder.Path, Input with { Fingerprint = "xyz" }).Warnings));
        Assert.Single(Review.Open(folder.Path, Input with { Selection = new MovieSelection { Channel = 1 } }).Warnings);
    }

    private static Events At(params (int Frame, int Y, int X)[] peaks) =>
        new(peaks.Select(peak => new Transient(new Voxel(peak.Frame, peak.Y, peak.X), default)));

    private static void Judge(Review review, Events events, int index, Verdict verdict, string kind = null)
    {
        IReadOnlyList<ReviewedEvent> all = review.Match(events);
        review.Decide(all[index], all, verdict, kind);
    }

    private Review Open() => Review.Open(folder.Path, Input);

    private Events Apply(Events events) => Reviewed(events).Events;

    private MovieResult Reviewed(Events events)
    {
        var record = new RunRecord("1", Input, new(0.16, "", 10, ""), "", [], new Dictionary<string, double>(), []);
        return new MovieResult(events, new([]), record).With(Open().State);
    }
}
