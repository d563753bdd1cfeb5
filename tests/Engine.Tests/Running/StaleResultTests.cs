namespace AstroBeats.Engine.Tests.Running;

/// <summary>Ways in which a recipe's own code used to get a wrong answer without a word.</summary>
public class StaleResultTests
{
    [Theory]
    [InlineData("strength", "Did you mean 'strength_sigma'?")]
    [InlineData("later", "A later stage measures it")]
    [InlineData("frame", "Peak.Frame")]
    public void AColumnThatNoEventHasIsNamed(string column, string advice)
    {
        var ask = new Scripted(context =>
        {
            Events events = context.Get<Events>();
            bool[] passes = Imaging.ParallelLoop.Map(context, events, transient => transient[column] > 0);
            context.Set(events.With(events.Where((_, index) => passes[index])));
        });
        var measure = new Scripted(context => context.Set(context.Get<Events>().WithColumn("later", _ => 1)));
        string warning = Assert.Single(Toys.Runner().Run(Toys.Pipeline(ask, measure)).Result.Warnings);
        Assert.StartsWith($"Scripted asked for the column '{column}'", warning);
        Assert.Contains(advice, warning);
    }

    [Fact]
    public void AColumnThatOnlySomeEventsHaveRaisesNoWarning()
    {
        var some = new Scripted(context =>
            context.Set(new Events(context.Get<Events>().Select(e => e.Id == 1 ? e.With("own", 1) : e))));
        var keep = new Scripted(context =>
            context.Set(new Events(context.Get<Events>().Where(e => e["own"] > 0 && !e.Has("other")))));
        MovieResult result = Toys.Runner().Run(Toys.Pipeline(some, keep)).Result;
        Assert.Single(result.Events);
        Assert.Empty(result.Warnings);
    }

    [Fact]
    public void AChangeDeepInAStagesSettingsRunsItAgain()
    {
        int least = 0;
        var keep = new Keep { Allows = transient => transient.Peak.Frame >= least };
        Pipeline pipeline = Toys.Pipeline(keep);
        Runner runner = Toys.Runner();
        string Outcome() => runner.Run(pipeline) is var run ? $"{run.Result.Events.Count} {run.StagesRun.Count}" : "";

        Assert.Equal(["0 3", "0 0"], [Outcome(), Outcome()]);
        keep.Frames["wanted"].Add(1);
        Assert.Equal(["1 1", "1 0"], [Outcome(), Outcome()]);
        keep.Frames["wanted"].Add(3);
        Assert.Equal("2 1", Outcome());
        least = 2;
        Assert.Equal("1 1", Outcome());
    }

    [Fact]
    public void ACloneHasListsOfItsOwn()
    {
        Pipeline pipeline = Toys.Pipeline(new Keep()), clone = pipeline.Clone();
        Assert.True(StageState.AreEqual(pipeline[2], clone[2]));
        clone.Get<Keep>().Frames.Clear();
        Assert.Single(pipeline.Get<Keep>().Frames);
    }

    [Fact]
    public void SitesFollowAFilterAlsoForTheNextStage()
    {
        var filter = new Scripted(context => context.Set(context.Get<Events>().With(context.Get<Events>().Skip(1))));
        MovieResult result = Toys.Runner().Run(Toys.Pipeline(new Group(), filter, new CountSites())).Result;

        // One event in four frames at 2 Hz.
        Assert.Equal(new Site(2, 1, 0, "transient", 1, 30, double.NaN), Assert.Single(result.Sites));
        Assert.Equal((1.0, 30.0), (result.Summary["sites"], result.Summary["seen"]));
    }

    [Theory]
    [InlineData("../x.csv")]
    [InlineData("Events.csv")]
    [InlineData("review.jsonl")]
    [InlineData("")]
    public void AStagesFileCannotTakeAnothersPlace(string name) =>
        Assert.Contains(
            "cannot add a file named",
            Assert
                .Throws<StageException>(() =>
                    Toys.Runner().Run(Toys.Pipeline(new Scripted(c => c.AddFile(name, (_, _) => { })))))
                .Message);

    [Needs<Events>, Makes<Events>]
    private sealed class Keep : IStage
    {
        public Dictionary<string, HashSet<int>> Frames { get; } = new() { ["wanted"] = [] };

        public Func<Transient, bool> Allows { get; init; } = _ => true;

        public void Run(StageContext context) =>
            context.Set(new Events(context.Get<Events>().Where(e => Frames["wanted"].Contains(e.Peak.Frame) && Allows(e))));
    }

    [Needs<Events>, Makes<Events>, Makes<Sites>]
    private sealed class Group : IStage
    {
        public void Run(StageContext context)
        {
            Events events = context.Get<Events>();
            context.Set(events.WithColumn(EventColumns.Site, transient => transient.Id));
            context.Set(new Sites(events.Select(e => new Site(e.Id, e.Peak.Y, e.Peak.X, e.Kind, 9, 9, 9))));
        }
    }

    [Needs<Sites>]
    private sealed class CountSites : IStage
    {
        public void Run(StageContext context) =>
            context.Summarize("seen", context.Get<Sites>().Sum(site => site.FrequencyPerMinute));
    }
}
