namespace AstroBeats.Engine.Tests.Running;

public class RunnerTests
{
    public static TheoryData<Func<Pipeline>, string> WrongPipelines => new()
    {
        { () => [], "The pipeline is empty" },
        { () => [new Bright()], "No stage of the pipeline makes Events" },
        { () => [new Shape()], "Shape needs Detections" },
        { () => [new Shape(), new Bright()], "Move Bright before it" },
        { () => [new Bright { Level = 0 }, new Shape()], "Bright.Level cannot be 0" },
        { () => [new Bright(), new Shape { Flavour = (Flavour)9 }], "Plain, Spicy" },
    };

    public static TheoryData<Action<StageContext>, string> Misbehaviour => new()
    {
        { _ => throw new DivideByZeroException("Oops."), "The stage Scripted failed: Oops." },
        { _ => throw new OperationCanceledException("Nobody asked."), "Nobody asked." },
        { _ => { }, "did not call context.Set" },
        { context => context.Get<Detections>(), "[Needs<Detections>]" },
        { context => context.Set(new Sites([])), "[Makes<Sites>]" },
        { context => context.Set(new Events([new Transient(new Voxel(4, 0, 0), default)])), "does not fit the movie" },
    };

    [Fact]
    public void ARunGivesEventsAndItsRecord()
    {
        var stage = new Scripted(context =>
        {
            context.Warn("Mind this.");
            context.Summarize("own", 3);
            context.Reject("too dull", Box.Of(default));
            context.Reject("too dull", Box.Of(default));
            context.Set(context.Get<Events>());
        });
        var result = Toys.Runner().Run(Toys.Pipeline(stage)).Result;

        Assert.Equal([(1, new Voxel(1, 0, 2)), (2, new Voxel(3, 1, 0))], result.Events.Select(e => (e.Id, e.Peak)));
        Assert.Equal((2, 60, 3), (result.Summary["duration_s"], result.Summary["frequency_per_min"], result.Summary["own"]));
        Assert.Equal(["Mind this."], result.Warnings);
        Assert.Equal("5", result.Record.Stages[0].Parameters["Level"]);
        Assert.Equal(2, result.Record.Stages[2].Rejected["too dull"]);
    }

    [Fact]
    public void OnlyWhatAChangeAffectsRunsAgain()
    {
        var (runner, pipeline) = (Toys.Runner(), Toys.Pipeline());
        Assert.Equal(["Bright", "Shape"], runner.Run(pipeline).StagesRun);
        Assert.Empty(runner.Run(pipeline.Clone()).StagesRun);

        pipeline.Get<Shape>().Count = 2;
        Assert.Equal(["Shape"], runner.Run(pipeline).StagesRun);

        pipeline.Get<Bright>().Level = 7;
        Run last = runner.Run(pipeline);
        Assert.Equal(["Bright", "Shape"], last.StagesRun);
        Assert.Equal(9, Assert.Single(last.Result.Events)["strength_sigma"]);
    }

    [Fact]
    public void AStageRunsAgainWhenItsFileChanges()
    {
        using var folder = new TempFolder();
        var (runner, pipeline) = (Toys.Runner(), Toys.Pipeline());
        pipeline.Get<Shape>().File = folder.Write("mask", "a");
        runner.Run(pipeline);
        File.SetLastWriteTimeUtc(folder["mask"], DateTime.UtcNow.AddMinutes(1));
        Assert.Equal(["Shape"], runner.Run(pipeline).StagesRun);
    }

    [Theory]
    [MemberData(nameof(WrongPipelines), DisableDiscoveryEnumeration = true)]
    public void AWrongPipelineIsRefusedBeforeAnyStageRuns(Func<Pipeline> pipeline, string advice) => Assert.Contains(
        advice, Assert.Throws<UsageException>(() => Toys.Runner().Run(pipeline(), _ => Assert.Fail("A stage ran."))).Message);

    [Theory]
    [MemberData(nameof(Misbehaviour), DisableDiscoveryEnumeration = true)]
    public void AFailingStageIsNamedAndTheRunnerGoesOn(Action<StageContext> action, string advice)
    {
        Runner runner = Toys.Runner();
        Assert.Contains(advice, Assert.Throws<StageException>(() => runner.Run(Toys.Pipeline(new Scripted(action)))).Message);
        Assert.Equal(2, runner.Run(Toys.Pipeline()).Result.Events.Count);
    }

    [Fact]
    public void AStagesMessageForTheUserIsPassedOn()
    {
        var error = new InputException("mask.roi", "It is empty.", "Draw it.");
        Assert.Same(error, Assert.Throws<InputException>(() => Toys.Runner().Run(Toys.Pipeline(new Scripted(_ => throw error)))));
    }

    [Fact]
    public void CancellationIsNotAStagesFailure()
    {
        using var source = new CancellationTokenSource();
        var stage = new Scripted(context =>
        {
            source.Cancel();
            context.Cancellation.ThrowIfCancellationRequested();
        });
        Assert.ThrowsAny<OperationCanceledException>(() => Toys.Runner().Run(Toys.Pipeline(stage), null, source.Token));
    }

    [Fact]
    public void TwoFramesAreTooFew()
    {
        var runner = new Runner(Recording.Of(Movie.FromArray(Toys.Voxels, 2, 4, 3), new Calibration(1, 1)));
        Assert.Contains("at least 3", Assert.Throws<InputException>(() => runner.Run(Toys.Pipeline())).Message);
    }
}
