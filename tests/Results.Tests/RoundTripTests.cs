using AstroBeats.Engine;
using AstroBeats.Formats;

namespace AstroBeats.Results.Tests;

public sealed class RoundTripTests : IDisposable
{
    private readonly TempFolder temp = new();

    private string Folder => temp["cellule n° 1 é"];

    public void Dispose() => temp.Dispose();

    private static Run Full()
    {
        Transient[] events =
        [
            (Made.Block(9, 20, 30, 4, 2) with { Kind = "=odd, \"kind\"" }).With("amplitude_dff", 0.25).With("site", 2),
            (Made.Block(3, 5, 6) with { Kind = "synaptic", Trace = new Trace(2, 120.5, new[] { 0f, 1.5f, float.NaN }) }).With(
                "site",
                1),
        ];
        return Made.Run(
            Made.Showing(events),
            new Events(events),
            new ActionPotentials([new ActionPotential(15, 14, 17, 0.75)]),
            new Sites([new Site(1, 6, 7.5, "synaptic", 1, 30, double.NaN), new Site(2, 22, 32, "dendritic", 1, 30, 0.25)]),
            new Drift(Enumerable.Range(0, 20).Select(frame => new Shift(frame / 100.0, -0.25))),
            new DendriteMask([.. Enumerable.Range(0, 40 * 48).Select(i => i % 7 == 0)], 40, 48));
    }

    [Fact]
    public void TheDefaultFolderHasTheDocumentedFiles()
    {
        Assert.Empty(ResultWriter.Write(Full(), Folder, OutputNames.Parse(null)));
        Assert.Equal(
            "RoiSet.zip action_potentials.csv artefacts.csv dendrites.tif drift.csv events.csv labels.tif "
                + "overview.png rejections.csv "
                + "report.html run.json sites.csv summary.csv traces.csv",
            string.Join(' ', Made.Listing(Folder)));
        Assert.Equal([Path.GetFileName(Folder)], Made.Listing(temp.Path));
        string Text(string name) => File.ReadAllText(Path.Combine(Folder, name));
        Assert.Equal(
            "id,frame,y,x,kind,site,amplitude_dff\n1,3,6,7,synaptic,1,\n2,9,22,32,\"'=odd, \"\"kind\"\"\",2,0.25\n",
            Text("events.csv"));
        Assert.Equal(
            "id,frame,time_s,first_frame,last_frame,coverage,cell\n1,15,1.5,14,17,0.75,\n",
            Text("action_potentials.csv"));
        Assert.Equal("id,frame,time_s,dff,f0\n1,2,0.2,0,120.5\n1,3,0.3,1.5,120.5\n1,4,0.4,,120.5\n", Text("traces.csv"));

        // Two events in the 16 frames that the action potential leaves.
        Assert.StartsWith("movie,events,action_potentials,duration_s,frequency_per_min,sites,observed_s,", Text("summary.csv"));
        Assert.Contains("\ncellule n° 1 é,2,1,2,75,2,1.6,", Text("summary.csv"));
    }

    [Fact]
    public void EverythingReadsBack()
    {
        Run run = Full();
        ResultWriter.Write(run, Folder, Outputs.Default, study: new Dictionary<string, string> { ["key"] = "é\"" });
        MovieResult written = run.Result, read = ResultReader.Read(Path.Combine(Folder, "events.csv"));
        Assert.Equal(written.Events.Select(e => (e.Id, e.Peak, e.Kind, e["amplitude_dff"])),
            read.Events.Select(e => (e.Id, e.Peak, e.Kind, e["amplitude_dff"])));
        Assert.Equal(written.Events.Select(e => e.Voxels.ToArray()), read.Events.Select(e => e.Voxels.ToArray()));
        Assert.Equal(written.Events.Columns, read.Events.Columns);
        Assert.Equal((2, 120.5), (read.Events[0].Trace.Start, read.Events[0].Trace.F0));
        Assert.Equal([0f, 1.5f, float.NaN], read.Events[0].Trace.DeltaFOverF0.ToArray());
        Assert.Null(read.Events[1].Trace);
        Assert.Equal(written.ActionPotentials, read.ActionPotentials);
        Assert.Equal(written.Sites, read.Sites);
        Assert.Equal(written.Drift, read.Drift);
        Assert.Equal(written.Dendrites.Pixels.ToArray(), read.Dendrites.Pixels.ToArray());
        Assert.Equal(written.Summary, read.Summary);
        Assert.Equal((written.Record.Input, written.Record.Calibration, "é\""),
            (read.Record.Input, read.Record.Calibration, read.Record.Study["key"]));
    }

    [Fact]
    public void StagesKeepTheirParametersAndRejections()
    {
        var pipeline = new Pipeline { new Picky() };
        ResultWriter.Write(new Runner(Recording.Of(Made.Showing([]), Made.Scale)).Run(pipeline), Folder, Outputs.Summary);
        RunRecord record = ResultReader.ReadRecord(Folder);
        Assert.Equal(
            ("Picky", "2.5", 2),
            (record.Stages[0].Name, record.Stages[0].Parameters["Limit"], record.Stages[0].Rejected["too dim"]));
        Assert.Equal(["Mind <this>."], record.Warnings);
        Assert.True(double.IsNaN(record.Summary["unknown"]));
        Assert.Equal("stage,reason,count\nPicky,too dim,2\n", File.ReadAllText(Path.Combine(Folder, "rejections.csv")));
        Assert.Contains("with events in --write", Assert.Throws<InputException>(() => ResultReader.Read(Folder)).Message);
    }

    [Fact]
    public void TheFilesDoNotDependOnTheThreadCount()
    {
        ResultWriter.Write(Full(), temp["1/r"], Outputs.All, threads: 1);
        ResultWriter.Write(Full(), temp["4/r"], Outputs.All, threads: 4);
        Assert.All(Made.Listing(temp["1/r"]), name =>
            Assert.Equal(File.ReadAllBytes(temp[$"1/r/{name}"]), File.ReadAllBytes(temp[$"4/r/{name}"])));
    }

    [Fact]
    public void APartOfAMovieAlsoGivesTheFramesOfTheFile()
    {
        using Recording part = Made.Saved(temp["m.tif"], Made.Showing([]), new MovieSelection { FirstFrame = 10 });
        ResultWriter.Write(Made.Run(part, new Events([Made.Block(2, 0, 0)])), Folder, Outputs.Events | Outputs.Rois);
        Assert.Equal(
            "id,frame,y,x,kind,file_frame\n1,2,1,1,transient,12\n",
            File.ReadAllText(Path.Combine(Folder, "events.csv")));
        Assert.Equal(12, Assert.Single(RoiReader.Read(Path.Combine(Folder, "RoiSet.zip"))).Frame);
        Assert.Empty(ResultReader.Read(Folder).Events.Columns);
    }

    [Fact]
    public void AUserMayDeleteRowsAndAddNotes()
    {
        ResultWriter.Write(Full(), Folder, Outputs.Default);
        File.WriteAllText(Path.Combine(Folder, "events.csv"), "id,frame,y,x,kind,site,notes\n2,9,22,32,synaptic,2,looks real\n");
        Events events = ResultReader.Read(Folder).Events;
        Assert.Equal(32, Assert.Single(events).Voxels.Length);
        Assert.Equal(["site"], events.Columns);
    }

    [Theory]
    [InlineData("run.json", "\"format_version\": 1", "\"format_version\": 2",
        "format version 2, and this AstroBeats reads up to version 1. Update")]
    [InlineData("run.json", "\"frames\": 20", "\"frames\": -1", "\"frames\" is not a number above 0")]
    [InlineData("run.json", "\"frames\": 20", "\"frames\": 21", "It has 20 frames")]
    [InlineData("run.json", "\"stages\"", "", "not a whole run record")]
    [InlineData("events.csv", "1,3,6,7", "1,30,6,7", "Row 2 has '30' as frame, not a whole number from 0 to 19")]
    [InlineData("events.csv", "2,9,22", "1,9,22", "Row 3 has '1' as id, not an id of its own")]
    [InlineData("events.csv", "synaptic,1,", "synaptic,one,", "Row 2 has 'one' as site, not a number")]
    [InlineData("events.csv", "synaptic,1,", "synaptic", "Row 2 has 5 cells")]
    [InlineData("events.csv", "id,frame", "id,slice", "no column 'frame'")]
    [InlineData("traces.csv", "1,3,0.3", "1,9,0.3", "the next frame")]
    [InlineData("drift.csv", "0,0,-0.25\n", "", "19 rows for 20 frames")]
    public void DamageIsNamed(string file, string before, string after, string expected)
    {
        ResultWriter.Write(Full(), Folder, Outputs.Events | Outputs.Labels | Outputs.Traces);
        string path = Path.Combine(Folder, file);
        File.WriteAllText(path, File.ReadAllText(path).Replace(before, after));
        Assert.Contains(expected, Assert.Throws<InputException>(() => ResultReader.Read(Folder)).Message);
    }

    [Fact]
    public void TheFolderAboveAResultPointsToIt()
    {
        ResultWriter.Write(Full(), Folder, Outputs.Events);
        Assert.Contains($"such as {Folder}.", Assert.Throws<InputException>(() => ResultReader.Read(temp.Path)).Message);
    }

    [Fact]
    public void OutputsAreChosenByName()
    {
        Assert.Equal(Outputs.Events | Outputs.Gif, OutputNames.Parse(" Events, gif,"));
        Assert.Equal(Outputs.All, OutputNames.Parse("default,signal,gif,figures,site-traces"));
        Assert.All(Enum.GetValues<Outputs>().Except([Outputs.None, Outputs.Reviewed]), one =>
            Assert.Equal(one, OutputNames.Parse(OutputNames.Format(one))));
        Assert.Contains(
            "Did you mean 'labels'?",
            Assert.Throws<UsageException>(() => OutputNames.Parse("events,lables")).Message);
        Assert.Throws<UsageException>(() => OutputNames.Parse(""));
        Assert.Contains(
            "signal.tif is not written", Assert.Single(ResultWriter.Write(Made.Run(), Folder, Outputs.Default | Outputs.Signal)));
    }

    [Stage("Rejects everything."), Makes<Events>]
    public sealed class Picky : IStage
    {
        [Parameter("A limit.", Unit = "σ")]
        public double Limit { get; set; } = 2.5;

        public void Run(StageContext context)
        {
            context.Reject("too dim", default);
            context.Reject("too dim", default);
            context.Warn("Mind <this>.");
            context.Summarize("unknown", double.NaN);
            context.Set(new Events([]));
        }
    }
}
