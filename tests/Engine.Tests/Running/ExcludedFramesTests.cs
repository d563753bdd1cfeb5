namespace AstroBeats.Engine.Tests.Running;

public class ExcludedFramesTests
{
    private static readonly Region Field = new(0, 0, 1, 2);

    // Each frame's pixels hold its number.
    private static readonly Movie Numbered =
        Movie.FromArray([.. Enumerable.Range(0, 60).Select(index => (float)(index / 2))], 30, 1, 2);

    [Theory]
    [InlineData("10:20", "10:20")]
    [InlineData("30:, :5 ,7", "0:5,7:8,30:")]
    [InlineData("10:20,15:25,25:26,12", "10:26")]
    [InlineData("", null)]
    [InlineData("5,", null)]
    [InlineData("20:10", null)]
    [InlineData("5:5", null)]
    [InlineData("-1:5", null)]
    [InlineData("10-20", null)]
    [InlineData("1:2:3", null)]
    [InlineData("2147483647", null)]
    public void RangesAreReadAndMerged(string text, string? expected) =>
        Assert.Equal(expected, FrameRanges.Parse(text)?.ToString());

    [Fact]
    public void RangesHoldTheFramesOfTheirRuns()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 50; trial++)
        {
            (int Start, int End)[] runs =
                [.. Enumerable.Range(0, 5).Select(_ => random.Next(40)).Select(start => (start, start + random.Next(8)))];
            int[] expected = [.. runs.SelectMany(run => Enumerable.Range(run.Start, run.End - run.Start)).Distinct().Order()];
            var ranges = new FrameRanges(runs);
            Assert.Equal(expected, Enumerable.Range(-2, 60).Where(ranges.Contains));
            Assert.Equal(expected.Length, ranges.Count);
        }
    }

    [Fact]
    public void StagesSeeKeptFramesMirroredIntoTheGaps()
    {
        Run run = RunWith(":2,10:14,28:", context => context.Set(new Events([])));
        float[] seen = [.. Enumerable.Range(0, 30).Select(frame => run.Find<Movie>().ReadFrame(frame)[0])];
        Assert.Equal([4, 3, 2], seen[..3]);
        Assert.Equal([9, 8, 7, 16, 15, 14], seen[9..15]);
        Assert.Equal([27, 26, 25], seen[27..]);
        Assert.Equal([new(0, 2, Field), new(10, 4, Field), new(28, 2, Field)], run.Result.Artefacts.LeftOut);
        Assert.Equal(2.2, run.Result.Figures.ObservedSeconds, 1e-9);
        Assert.Equal(11, run.Recording.Movie.ReadFrame(11)[0]);
    }

    [Fact]
    public void AMirrorImageIsNoEventAndDoesNotCostTheRealOne()
    {
        // Frame 11 shows frame 7, frame 10 shows 8, and frame 17 shows 22.
        Transient[] found =
        [
            Lit(peak: 11, first: 6, last: 12, x: 0),
            Lit(peak: 8, first: 8, last: 8, x: 1),
            Lit(peak: 10, first: 8, last: 11, x: 1),
            Lit(peak: 17, first: 16, last: 18, x: 0),
            Lit(peak: 22, first: 22, last: 23, x: 0),
            Lit(peak: 20, first: 19, last: 21, x: 1),
        ];
        Run run = RunWith("10:20", context => context.Set(new Events(found)));
        Events events = run.Result.Events;
        Assert.Equal([new(7, 0, 0), new(8, 0, 1), new(22, 0, 0)], events.Select(transient => transient.Peak));
        Assert.Equal([6, 7, 8, 9], events[0].Voxels.ToArray().Select(voxel => voxel.Frame));
        Assert.Equal([1, 1, 1, 1, float.NaN, float.NaN, float.NaN], events[0].Trace.DeltaFOverF0.ToArray());
        Assert.Equal(3, run.Rejections.Count());
        Assert.Contains("last into excluded frames", Assert.Single(run.Result.Warnings));
    }

    [Fact]
    public void NoActionPotentialPeaksInAGapAndAStageCannotLoseTheExclusion()
    {
        var torn = new Artefact("torn", new Box(3, 1, Field), Treatment.LeftOut);
        Run run = RunWith("10:20", context =>
        {
            context.Set(new Events([]));
            context.Set(new ActionPotentials([new(11, 6, 12, 1), new(16, 15, 17, 1), new(23, 22, 25, 1)]));
            context.Set(new Artefacts([torn, torn with { Where = new Box(15, 1, Field) }]));
        });
        Assert.Equal([7, 23], run.Result.ActionPotentials.Select(spike => spike.Frame));
        Assert.Equal([new(3, 1, Field), new(10, 10, Field)], run.Result.Artefacts.LeftOut);
    }

    [Fact]
    public void AnUnchangedStageIsStillReused()
    {
        var runner = new Runner(Recording.Of(Numbered, new(0.2, 10)).Excluding(FrameRanges.Parse("10:20")));
        Pipeline pipeline = Toys.Pipeline();
        runner.Run(pipeline);
        pipeline.Get<Shape>().Count = 2;
        Assert.Equal(["Shape"], runner.Run(pipeline).StagesRun);
    }

    [Fact]
    public void ARangeThatMissesTheMovieWarnsAndOneThatTakesAllIsRefused()
    {
        Recording recording = Recording.Of(Numbered, new(0.2, 10));
        Assert.Contains("30:40 is outside", Assert.Single(recording.Excluding(FrameRanges.Parse("5,30:40")).Warnings));
        Assert.Contains(
            "leaves 2 of its 30", Assert.Throws<InputException>(() => recording.Excluding(FrameRanges.Parse("2:"))).Message);
    }

    private static Transient Lit(int peak, int first, int last, int x)
    {
        Voxel[] voxels = [.. Enumerable.Range(first, last - first + 1).Select(frame => new Voxel(frame, 0, x))];
        return new Transient(new Voxel(peak, 0, x), voxels) { Trace = new Trace(first, 100, Array.ConvertAll(voxels, _ => 1f)) };
    }

    private static Run RunWith(string excluded, Action<StageContext> stage)
    {
        Recording recording = Recording.Of(Numbered, new(0.2, 10)).Excluding(FrameRanges.Parse(excluded));
        return new Runner(recording).Run([new Finder(stage)]);
    }

    [Makes<Events>, Makes<ActionPotentials>, Makes<Artefacts>]
    private sealed class Finder(Action<StageContext> find) : IStage
    {
        public void Run(StageContext context)
        {
            context.Set(new ActionPotentials([]));
            context.Set(new Artefacts([]));
            find(context);
        }
    }
}
