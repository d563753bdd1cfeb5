using AstroBeats.Imaging;

namespace AstroBeats.Engine.Tests.Plugins;

/// <summary>Stages with one known fault each, which the check must pin on the right rule.</summary>
public sealed class ConformanceTests
{
    private static int runs;

    private static readonly Dictionary<string, Action<StageContext>> Faults = new()
    {
        ["sets nothing"] = _ => { },
        ["reads an undeclared product"] = context => context.Get<Events>(),
        ["relies on an optional product"] = context => Finish(context, context.Find<DendriteMask>().Area),
        ["ignores binning"] = context =>
            Finish(context, context.Get<SignalMap>().Read(context.Get<Movie>().Bounds with { Frames = 1 })[0]),
        ["depends on threads"] = context => Finish(context, context.Threads),
        ["keeps state"] = context => Finish(context, Interlocked.Increment(ref runs)),
        ["never looks at the token"] = context =>
        {
            context.Get<Movie>().Scan(context.Get<Movie>().Bounds, (_, _) => { });
            Finish(context, 0);
        },
        ["swallows cancellation"] = context =>
        {
            for (int frame = 0; frame < context.Get<Movie>().Frames && !context.Cancellation.IsCancellationRequested; frame++)
            {
                context.Get<Movie>().ReadFrame(frame);
            }

            Finish(context, 0);
        },
        ["divides by the brightness"] = context => Finish(context, 1 / (int)context.Get<Movie>().ReadFrame(0)[0]),
        ["invents an event"] = context => context.Set(new Detections([new Detection(default, 1, new Voxel[1])])),
        ["assumes ten frames"] = context => Finish(context, context.Get<Movie>().ReadFrame(9)[0]),
    };

    [Theory]
    [InlineData("sets nothing", "products", "did not call context.Set")]
    [InlineData("reads an undeclared product", "products", "Add [Needs<Events>]")]
    [InlineData("relies on an optional product", "products", "Without the products that it only uses: NullReferenceException")]
    [InlineData("ignores binning", "products", "2×2 pixels a cell")]
    [InlineData("depends on threads", "determinism", "1 and 2 threads differ in the summary")]
    [InlineData("keeps state", "determinism", "Two runs on the same movie")]
    [InlineData("never looks at the token", "cancellation", "read half a long movie")]
    [InlineData("swallows cancellation", "cancellation", "as if it had finished")]
    [InlineData("divides by the brightness", "empty movies", "all 0: DivideByZeroException")]
    [InlineData("invents an event", "empty movies", "where nothing happens")]
    [InlineData("assumes ten frames", "tiny movies", "On 3 frames of 1×1 pixels: It read frame 9")]
    public void AFaultIsFound(string fault, string rule, string reason) =>
        AssertFirstFailure(new Detector(Faults[fault]), rule, reason);

    [Fact]
    public void ASoundStagePassesEveryRuleThoughItRefusesShortMovies()
    {
        var stage = new Detector(context =>
            Finish(
                context,
                context.Get<Movie>().Frames < 10
                    ? throw new InputException("movie", "It is too short.", "Record more.")
                    : Projection.Mean(context, context.Get<Movie>())[0]));

        Assert.Equal([null, null, null, null, null, null], Conformance.Check(stage, []).Select(verdict => verdict.Failure));
    }

    [Fact]
    public void ADefaultOutOfRange() =>
        AssertFirstFailure(new Detector(context => Finish(context, 0)) { Size = 0 }, "declarations", "at least 1");

    [Fact]
    public void ALazyMapThatDependsOnThePartRead() =>
        AssertFirstFailure(new Mapper((_, region) => region.Top), "products", "other values");

    [Fact]
    public void ALazyMapWithNaN() => AssertFirstFailure(new Mapper((_, _) => float.NaN), "products", "not finite");

    [Fact]
    public void ALazyMapThatDependsOnThreads() =>
        AssertFirstFailure(new Mapper((context, _) => context.Threads), "determinism", "differ in SignalMap");

    [Fact]
    public void APluginsOwnProductComesFromTheStageThatMakesIt()
    {
        AssertFirstFailure(new NoteReader(), "products", "no stage that makes it");
        Assert.All(Conformance.Check(new NoteReader(), [new NoteWriter()]), verdict => Assert.Null(verdict.Failure));
    }

    private static void Finish(StageContext context, double figure)
    {
        context.Summarize("figure", figure);
        context.Set(new Detections([]));
    }

    private static void AssertFirstFailure(IStage stage, string rule, string reason)
    {
        RuleOutcome verdict = Conformance.Check(stage, []).First(verdict => verdict.Failure is not null);
        Assert.Contains(reason, verdict.Failure);
        Assert.Equal(rule, verdict.Rule);
    }

    [Stage("Does as it is told."), Needs<SignalMap>, Uses<DendriteMask>, Makes<Detections>]
    private sealed class Detector(Action<StageContext> run) : IStage
    {
        [Parameter("A size.", Min = 1)]
        public int Size { get; set; } = 1;

        public void Run(StageContext context) => run(context);
    }

    [Stage("Fills each region that is read with one value."), Makes<SignalMap>]
    private sealed class Mapper(Func<StageContext, Region, float> value) : IStage
    {
        public void Run(StageContext context) => context.Set(new Map(context.Get<Movie>(), region => value(context, region)));

        private sealed class Map(Movie movie, Func<Region, float> value) : SignalMap(movie)
        {
            public override void Read(int frame, Region region, Span<float> pixels) => pixels[..region.Area].Fill(value(region));
        }
    }

    [Stage("Makes a product of its own."), Makes<string>]
    private sealed class NoteWriter : IStage
    {
        public void Run(StageContext context) => context.Set("note");
    }

    [Stage("Needs that product."), Needs<string>]
    private sealed class NoteReader : IStage
    {
        public void Run(StageContext context) => context.Warn(context.Get<string>());
    }
}
