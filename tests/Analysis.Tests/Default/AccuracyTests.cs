using AstroBeats.Engine;
using AstroBeats.Evaluation;
using AstroBeats.Plugins;
using AstroBeats.Simulator;

namespace AstroBeats.Analysis.Tests;

/// <summary>The default stages on simulated movies with known events.</summary>
public class AccuracyTests
{
    private static readonly SimulationSettings Small =
        new() { Frames = 240, Height = 192, Width = 192, Events = 30, MinSnr = 4, Seed = 5 };
    private static readonly Lazy<(Simulation Simulation, Movie Movie)> Usual = new(() => Simulate(Small));

    [Theory]
    [InlineData("Scmos", 0)]
    [InlineData("Emccd", 4)]
    [InlineData("Pmt", 0)]
    public void FindsOutlinesAndMeasuresEvents(string noise, double drift)
    {
        var model = Enum.Parse<NoiseModel>(noise);
        var (simulation, movie) = Simulate(Small with { Noise = model, Drift = drift, HotPixels = 5, CosmicRays = 5 });
        var result = Harness.Run(movie, Recipe.Default()).Result;
        var score = Score.Of(simulation.Truth, result.Events);
        Assert.InRange(score.F1, 0.93, 1);
        Assert.InRange(score.Dice, 0.85, 1);
        Assert.InRange(score.AmplitudeError, 0, 0.1);
        Assert.InRange(score.DecayError, 0, 0.1);
        Assert.Single(result.ActionPotentials);
    }

    [Theory]
    [InlineData(1000, 0)]
    [InlineData(1e-5, 0)]
    [InlineData(1, 32768)]
    [InlineData(1, -5000)]
    public void GainAndOffsetDoNotMatter(double gain, double offset)
    {
        Movie movie = Usual.Value.Movie;
        float[] scaled = Array.ConvertAll(movie.Read(movie.Bounds), value => (float)((value * gain) + offset));
        Assert.Equal(1, Score.Of(Find(movie), Find(Movie.FromArray(scaled, movie.Frames, movie.Height, movie.Width))).F1);
    }

    [Fact]
    public void ADeltaFOverFMovieGivesTheSameEventsAndAmplitudes()
    {
        var (simulation, movie) = Usual.Value;
        float[] counts = movie.Read(movie.Bounds),
            resting = Harness.InStage(context => Imaging.Projection.Median(context, movie, [.. Enumerable.Range(0, 240)]));
        float[] relative =
            [.. counts.Select((value, i) => (value - resting[i % resting.Length]) / (resting[i % resting.Length] - 100))];
        var result = Harness.Run(Movie.FromArray(relative, movie.Frames, movie.Height, movie.Width), Recipe.Default()).Result;
        var score = Score.Of(simulation.Truth, result.Events);
        Assert.InRange(score.F1, 0.9, 1);
        Assert.InRange(score.AmplitudeError, 0, 0.1);
        Assert.Single(result.ActionPotentials);
        Assert.Contains(result.Warnings, warning => warning.Contains("ΔF/F0"));
    }

    [Fact]
    public void ABackgroundSubtractedMovieIsNotTakenForDeltaFOverF()
    {
        Movie counts = Recipe.Film(40, 64, (_, _, _) => 0);
        Movie movie = Movie.FromArray(Array.ConvertAll(counts.Read(counts.Bounds), value => (value - 200) / 2000), 40, 64, 64);
        Assert.Same(movie, Harness.Run(movie, [new RestoreBrightness()]).Find<Movie>());
    }

    [Fact]
    public void ThreadsDoNotChangeTheResult()
    {
        string Describe(int threads) =>
            string.Join('\n', Harness.Run(Usual.Value.Movie, Recipe.Default(), threads: threads).Result.Events
            .Select(e => $"{e.Peak} {e.Kind} {string.Join(' ', e.Values)} {string.Join(' ', e.Voxels.ToArray())}"));
        Assert.Equal(Describe(1), Describe(23));
    }

    [Fact]
    public void EveryPartOfALazyProductMatchesTheWhole()
    {
        var (_, movie) = Simulate(Small with { Frames = 170, Height = 71, Width = 93, Events = 5, Drift = 3 });
        Run matched = Harness.Run(movie, Recipe.Default()),
            published = Harness.Run(movie, [new Rht(), new DifferenceImaging { NoiseStep = Duration.Frames(23) }]);
        var random = new Random(3);
        FrameSource[] sources =
            [matched.Find<Movie>(), matched.Find<Residual>(), matched.Find<SignalMap>(), published.Find<SignalMap>(),
                matched.Signal];
        foreach (FrameSource source in sources)
        {
            float[] whole = source.Read(source.Bounds);
            for (int trial = 0; trial < 25; trial++)
            {
                var corner =
                    new Region(random.Next(source.Height), random.Next(source.Width), random.Next(1, 30), random.Next(1, 40));
                Box box = new Box(random.Next(source.Frames), random.Next(1, 30), corner).Intersect(source.Bounds);
                float[] part = source.Read(box);
                Voxel At(int i) => new(box.Start + (i / box.Region.Area), corner.Top + (i / box.Region.Width % box.Region.Height),
                    corner.Left + (i % box.Region.Width));
                Assert.True(part.SequenceEqual(part.Select((_, i) => whole[source.Bounds.IndexOf(At(i))])), $"{source} {box}");
            }
        }
    }

    [Fact]
    public void TheEstimatedFalseDiscoveryRateTracksTheTrueOne()
    {
        var (simulation, movie) = Simulate(Small with { Frames = 600, Events = 150, MinSnr = 3, MaxSnr = 8 });
        Pipeline pipeline = Recipe.Default();
        pipeline.Set("Dbscan.Threshold", "3.5");
        pipeline.Set("FalseDiscovery.MinStrength", "4.2");
        pipeline.Set("Dbscan.MinWeight", "8");
        pipeline.Set("FalseDiscovery.MinConfidence", "0");
        var result = Harness.Run(movie, pipeline).Result;
        var score = Score.Of(simulation.Truth, result.Events);
        Assert.InRange(1 - score.Precision, 0.05, 0.5);
        Assert.Equal(1 - score.Precision, result.Summary["false_discovery_rate"], 0.08);
        Assert.InRange(score.False.Average(e => e["confidence"]), 0, score.Pairs.Average(pair => pair.Found["confidence"]) - 0.3);
    }

    private static Events Find(Movie movie) => Harness.Run(movie, Recipe.Default()).Result.Events;

    private static (Simulation, Movie) Simulate(SimulationSettings settings)
    {
        var simulation = new Simulation(settings);
        return (simulation, simulation.ToRecording().Movie);
    }
}
