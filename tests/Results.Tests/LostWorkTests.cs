using AstroBeats.Engine;

namespace AstroBeats.Results.Tests;

public sealed class LostWorkTests : IDisposable
{
    private readonly TempFolder temp = new();

    private string Folder => temp["out/cell"];

    public void Dispose() => temp.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void OneChangedByteOfALargeFileIsKept(bool isFromFirstRelease)
    {
        var large = new Table(["a"], Enumerable.Range(0, 500_000).Select(row => new object[] { row }));
        IReadOnlyList<string> Write() =>
            ResultWriter.Write(
                Made.Run(),
                Folder,
                Outputs.Events,
                tables: new Dictionary<string, Table> { ["large.csv"] = large });
        Write();
        string path = temp["out/cell/large.csv"], sample = Fingerprint.Of([path]);
        if (isFromFirstRelease)
        {
            string record = File.ReadAllText(temp["out/cell/run.json"]).Replace(UserFiles.DigestOf(path), sample);
            File.SetLastWriteTimeUtc(temp.Write("out/cell/run.json", record), DateTime.UtcNow.AddMinutes(-1));
        }

        byte[] bytes = File.ReadAllBytes(path);
        bytes[20_000] ^= 1;
        File.WriteAllBytes(path, bytes);
        Assert.Equal(sample, Fingerprint.Of([path]));

        Assert.Contains("kept as large.kept.csv", Assert.Single(Write()));
        Assert.Equal(bytes, File.ReadAllBytes(temp["out/cell/large.kept.csv"]));
    }

    [Fact]
    public void EachPartOfAMovieKeepsItsResultAndItsReview()
    {
        MovieSelection before = new() { EndFrame = 10 }, after = new() { FirstFrame = 10 };
        Write(before);
        Reject();
        temp.Write("out/cell/notes.txt", "before");

        Assert.Contains("(frames 0-10). That is kept as cell_frames0-10.", Assert.Single(Write(after)));
        Assert.Equal(["cell", "cell_frames0-10"], Made.Listing(temp["out"]));
        Assert.Equal(
            (2, 1),
            (ResultReader.Read(Folder).Events.Count, ResultReader.Read(temp["out/cell_frames0-10"]).Events.Count));
        Assert.Empty(Write(new MovieSelection { FirstFrame = 10, EndFrame = 20, Channel = 0 }));

        Assert.Contains("kept as cell_frames10-20", Assert.Single(Write(before)));
        Assert.Equal(["cell", "cell_frames10-20"], Made.Listing(temp["out"]));
        Assert.Equal(1, ResultReader.ReadRecord(Folder).Summary["events"]);
        Assert.Equal("before", File.ReadAllText(temp["out/cell/notes.txt"]));
    }

    [Fact]
    public void AReviewOfAnotherChannelIsNeitherAppliedNorAddedTo()
    {
        Write(new MovieSelection());
        Reject();
        string journal = temp["out/cell/review.jsonl"];
        File.WriteAllText(journal, File.ReadAllText(journal).Replace("channel 0", "channel 1"));

        MovieResult result = ResultReader.Read(Folder);
        Assert.Equal((2, false), (result.Events.Count, result.IsReviewed));
        Assert.Contains("is not applied", Assert.Single(result.Warnings));
        Assert.Contains("the decision was not saved", Assert.Throws<InputException>(Reject).Message);
    }

    [Fact]
    public void UndoingTheLastDecisionRestoresEveryFile()
    {
        Write(new MovieSelection());
        Dictionary<string, byte[]> Contents() =>
            Directory.GetFiles(Folder)
                .Where(path => !UserFiles.IsReview(Path.GetFileName(path)))
                .Where(path => !path.EndsWith("run.json"))
                .ToDictionary(Path.GetFileName, File.ReadAllBytes);
        void Renew()
        {
            using Recording recording = Recording.Open(temp["cell.tif"], new RecordingOptions(), []);
            new ResultRenewal(Folder, recording.Movie, null).Write([], default);
        }

        Dictionary<string, byte[]> original = Contents();
        Reject();
        Renew();
        Assert.NotEqual(original["overview.png"], Contents()["overview.png"]);
        Assert.Equal(original["labels.tif"], Contents()["detected_labels.tif"]);
        Assert.EndsWith("-event1-reviewed", Assert.Single(RoiReader.Read(temp["out/cell/RoiSet.zip"])).Name);

        Review.Open(Folder, ResultReader.ReadRecord(Folder).Input).Undo();
        Renew();
        Assert.Equal(original.Keys.Order(), Contents().Keys.Order());
        Assert.All(original, file => Assert.Equal(file.Value, File.ReadAllBytes(Path.Combine(Folder, file.Key))));
    }

    [Fact]
    public void AMovieNamedByItselfFindsItsReview()
    {
        Write(new MovieSelection());
        Reject();
        InputRecord movie = ResultReader.ReadRecord(Folder).Input;
        Assert.Equal([Folder], ReviewSearch.Folders(movie));
        Assert.Empty(ReviewSearch.Folders(movie with { Selection = new MovieSelection { Channel = 1 } }));
        Assert.Empty(ReviewSearch.Folders(movie with { Fingerprint = "another" }));
    }

    private IReadOnlyList<string> Write(MovieSelection part)
    {
        Transient[] events = [Made.Block(2, 5, 5), Made.Block(6, 25, 30)];
        using Recording recording = Made.Saved(temp["cell.tif"], Made.Showing(events), part);
        return ResultWriter.Write(Made.Run(recording, new Events(events)), Folder, Outputs.Default);
    }

    private void Reject()
    {
        MovieResult result = ResultReader.Read(Folder);
        Review.Open(Folder, result.Record.Input).Decide(result.Review.Entries[0], result.Review.Entries, Verdict.Rejected);
    }
}
