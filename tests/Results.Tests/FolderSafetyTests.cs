using AstroBeats.Engine;
using AstroBeats.Formats;

namespace AstroBeats.Results.Tests;

public sealed class FolderSafetyTests : IDisposable
{
    private const Outputs Few = Outputs.Events | Outputs.Labels | Outputs.Rois;
    private readonly TempFolder temp = new();

    private string Folder => temp["out/cell"];

    public void Dispose() => temp.Dispose();

    private IReadOnlyList<string> Write(
        int events, Outputs outputs = Few, Table extra = null, CancellationToken cancellation = default) => ResultWriter.Write(
        Made.Run([.. Enumerable.Range(0, events).Select(i => Made.Block(i, 5, 5))]), Folder, outputs,
        tables: extra is null ? null : new Dictionary<string, Table> { ["extra.csv"] = extra }, cancellation: cancellation);

    private void AssertWhole(int events)
    {
        Assert.Equal(["cell"], Made.Listing(temp["out"]));
        Assert.Equal(Enumerable.Repeat(9, events), ResultReader.Read(Folder).Events.Select(transient => transient.Voxels.Length));
    }

    private string Read(string name) => File.ReadAllText(Path.Combine(Folder, name));

    [Fact]
    public void ARerunKeepsTheUsersFilesAndDropsItsOwnStaleOnes()
    {
        Write(1, Outputs.Default);
        string[] own = ["review.jsonl", "notes é.txt", ".hidden", "figures/deep/a.svg", "sites.csv"];
        Array.ForEach(own, name => temp.Write($"out/cell/{name}", name));
        File.CreateSymbolicLink(temp["out/cell/dangling"], "nowhere");
        Directory.CreateSymbolicLink(temp["out/cell/raw"], Path.GetDirectoryName(temp.Write("raw/keep.txt", "raw")));
        Assert.Empty(Write(2));
        AssertWhole(2);
        Assert.All(own, name => Assert.Equal(name, Read(name)));
        Assert.Equal(
            ("nowhere", temp["raw"], "raw"),
            (
                new FileInfo(temp["out/cell/dangling"]).LinkTarget,
                new FileInfo(temp["out/cell/raw"]).LinkTarget,
                Read("raw/keep.txt")));
        Assert.False(File.Exists(temp["out/cell/report.html"]));
    }

    [Fact]
    public void AnEditedOrClashingFileIsKeptUnderAnotherName()
    {
        Write(1, Outputs.Events);
        temp.Write("out/cell/RoiSet.zip", "drawn in Fiji");
        temp.Write("out/cell/events.csv", "first edit");
        Assert.Equal(2, Write(2).Count);
        temp.Write("out/cell/events.csv", "second edit");
        Assert.Contains("kept as events.kept-2.csv", Assert.Single(Write(3)));
        AssertWhole(3);
        Assert.Equal(("drawn in Fiji", "first edit", "second edit"),
            (Read("RoiSet.kept.zip"), Read("events.kept.csv"), Read("events.kept-2.csv")));
    }

    [Fact]
    public void AFolderWithOnlyAReviewBecomesTheResult()
    {
        temp.Write("out/cell/review.jsonl", "decisions");
        Write(1);
        AssertWhole(1);
        Assert.Equal("decisions", Read("review.jsonl"));
    }

    [Theory]
    [InlineData("out/cell/thesis.txt", "mine", "not an AstroBeats result")]
    [InlineData("out/cell/run.json", "{\"program\": \"another\"}", "not an AstroBeats result")]
    [InlineData("out/cell/run.json", "{\"format\": \"astrobeats-result\", \"format_version\": 9}", "format version 9")]
    [InlineData("out/cell", "a file", "It is a file")]
    [InlineData("out", "a file", "could not be written")]
    public void WhatIsNotOursIsLeftAlone(string path, string text, string expected)
    {
        temp.Write(path, text);
        string[] before = Directory.GetFileSystemEntries(temp.Path, "*", SearchOption.AllDirectories);
        Assert.Contains(expected, Assert.Throws<InputException>(() => Write(1)).Message);
        Assert.Equal(text, File.ReadAllText(temp[path]));
        Assert.Equal(before, Directory.GetFileSystemEntries(temp.Path, "*", SearchOption.AllDirectories));
    }

    [Fact]
    public void ARegionFromTheEarlierResultIsNotReplaced()
    {
        Write(1);
        string link = File.CreateSymbolicLink(temp["region.zip"], temp["out/cell/RoiSet.zip"]).FullName;
        var error = Assert.Throws<InputException>(() => ResultFolder.Check(Folder, Made.Run().Recording.Input, ["7", "", link]));
        Assert.Contains("RoiSet.zip: This run reads the file", error.Message);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AFullDiskOrCancellingChangesNothing(bool hasEarlier)
    {
        using var cancel = new CancellationTokenSource();
        Table Doing(Action action) => new(["a"], Enumerable.Range(0, 1).Select(_ =>
        {
            action();
            return new object[] { 1 };
        }));
        _ = hasEarlier ? Write(1) : null;
        var full = Assert.Throws<InputException>(() =>
            Write(2, extra: Doing(() => throw new IOException("No space left on device"))));
        Assert.StartsWith($"{Folder}: It could not be written: No space left on device. Check the free space", full.Message);
        Assert.Throws<OperationCanceledException>(() => Write(2, extra: Doing(cancel.Cancel), cancellation: cancel.Token));
        if (hasEarlier)
        {
            AssertWhole(1);
        }
        else
        {
            Assert.Empty(Made.Listing(temp["out"]));
        }
    }

    [Fact]
    public void WritersIntoOneFolderTakeTurns()
    {
        temp.Write("out/cell/review.jsonl", "decisions");
        Imaging.ParallelLoop.For(12, 4, i => Assert.Empty(Write(1 + (i % 4))), null, default);
        AssertWhole((int)ResultReader.ReadRecord(Folder).Summary["events"]);
        Assert.Equal("decisions", Read("review.jsonl"));
    }

    // The states that a kill can leave, with an atomic swap and without one.
    [Theory]
    [InlineData("while writing")]
    [InlineData("before the swap")]
    [InlineData("between two renames")]
    [InlineData("after the swap")]
    [InlineData("after two renames")]
    public void TheNextRunClearsUpAfterAKill(string moment)
    {
        Write(1);
        temp.Write("out/cell/review.jsonl", "decisions");
        temp.Write("out/cell/figures/a.svg", "figure");
        using (var held = new FolderLock(Folder, default))
        {
            var killed = new StagedFolder(held, []);
            ResultWriter.Write(Made.Run(), temp["spare"], Few);
            foreach (string name in Made.Listing(temp["spare"]).Where(name => moment != "while writing" || name != "run.json"))
            {
                File.Move(temp[$"spare/{name}"], Path.Combine(killed.Folder, name));
            }

            bool Swap(string fresh, string target)
            {
                if (moment == "between two renames")
                {
                    Directory.Move(target, Path.Combine(fresh, "../old"));
                }

                return moment == "after the swap" ? FileSystemCalls.TrySwap(fresh, target) : moment != "after two renames";
            }

            if (moment != "while writing")
            {
                killed.Commit(ResultReader.ReadRecord(Folder), Swap);
            }
        }

        Assert.True(moment == "between two renames" || Read("review.jsonl") == "decisions");
        Assert.Empty(Write(3));
        AssertWhole(3);
        Assert.Equal(("decisions", "figure"), (Read("review.jsonl"), Read("figures/a.svg")));
        Assert.Equal(8, Made.Listing(Folder).Length);
    }

    [Fact]
    public void ALinkedResultFolderStaysALink()
    {
        Directory.CreateDirectory(temp["out"]);
        Directory.CreateSymbolicLink(Folder, Directory.CreateDirectory(temp["disk/cell"]).FullName);
        Write(1);
        Write(2);
        AssertWhole(2);
        Assert.Equal(2, ResultReader.Read(temp["disk/cell"]).Events.Count);
    }
}
