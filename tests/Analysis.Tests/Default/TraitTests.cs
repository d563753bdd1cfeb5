using AstroBeats.Engine;
using AstroBeats.Evaluation;
using AstroBeats.Results;
using AstroBeats.Simulator;

namespace AstroBeats.Analysis.Tests;

/// <summary>The unchanged default recipe on the simulator's traits of living cells and real microscopes.</summary>
public class TraitTests
{
    private static readonly SimulationSettings Small =
        new() { Frames = 240, Height = 192, Width = 192, Events = 30, MinSnr = 5, Seed = 11 };

    [Theory]
    [InlineData("sway", "sway or shear")]
    [InlineData("shear", "sway or shear")]
    [InlineData("focus-drift", "change of focus")]
    [InlineData("focus-jolts", "change of focus")]
    [InlineData("bands", "bands of light")]
    [InlineData("stimulus-light", "stray light")]
    [InlineData("room-light", "sudden change of light")]
    [InlineData("lamp-step", "sudden change of light")]
    [InlineData("trials", "sudden change of light")]
    [InlineData("torn-frames", "torn frame")]
    [InlineData("shutter", "closed shutter")]
    [InlineData("zero-borders", "blank border")]
    [InlineData("white-borders", "blank border")]
    [InlineData("wrapped-borders", "wrapped border")]
    public void AnArtefactIsNamedAndIsNoEvent(string trait, string kind) =>
        Assert.Contains(Check(trait).Artefacts, artefact => artefact.Kind == kind);

    [Theory]
    [InlineData("dark-corner")]
    [InlineData("sparse-photons")]
    [InlineData("coarse")]
    [InlineData("noise-free")]
    [InlineData("spike-trains")]
    [InlineData("bursts")]
    [InlineData("two-spots")]
    [InlineData("halos")]
    public void EventsAreCountedOnceUnderAnyNoiseAndInAnyShape(string trait) => Check(trait);

    // In so small a field these cross the synapses themselves, and an event right beside one is often dropped with it.
    [Theory]
    [InlineData("puncta")]
    [InlineData("debris")]
    [InlineData("filopodia")]
    public void MovingObjectsCostSomeEventsAndAddFewAndTheRunSaysSo(string trait)
    {
        MovieResult result = Check(trait, leastF1: 0.8);
        Assert.Contains(result.Artefacts, artefact => artefact.Kind == "moving object");
        Assert.Contains(result.Warnings, warning => warning.Contains("rates may be too low"));
    }

    [Fact]
    public void FadingNeighboursInACrowdAreNotTakenForMovingObjects()
    {
        var crowd = new SimulationSettings { Frames = 300, Height = 128, Width = 128, Events = 100, MinSnr = 8, MaxSnr = 20 };
        var simulation = new Simulation(crowd with { Seed = 4 });
        Assert.InRange(Score.Of(simulation.Truth, Harness.Run(Film(simulation), Recipe.Default()).Result.Events).Recall, 0.88, 1);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void BrightEventsInASmallFieldAreNotTakenForMotion(int seed)
    {
        var bright = new SimulationSettings { Frames = 120, Height = 80, Width = 80, Events = 10, MinSnr = 20, MaxSnr = 40 };
        var simulation = new Simulation(bright with { ActionPotentials = 0, Seed = seed });
        Assert.Empty(Harness.Run(Film(simulation), Recipe.Default()).Result.Artefacts);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.4)]
    public void NoDriftIsInventedAlongAStraightDendrite(double slant)
    {
        var random = new Random(1);
        Movie movie = Harness.Draw(
            60, 64, 64, (_, y, x) => 20 + (200 * Plain.Spot(0, x - 20 - (slant * y), 2.5)) + (10 * random.Normal()));
        Assert.All(Harness.Run(movie, Recipe.Default()).Result.Drift, shift => Assert.Equal(default, shift));
    }

    [Fact]
    public void TheMarginsOfALargeDriftAreNotTakenForTears()
    {
        var simulation = new Simulation(Small with { Frames = 300, Drift = 45, Seed = 1 });
        var result = Harness.Run(Film(simulation), Recipe.Default()).Result;
        Assert.Contains(result.Artefacts, artefact => artefact.Kind == "margin that drifts out of view");
        Assert.DoesNotContain(result.Artefacts, artefact => artefact.Kind is "torn frame" or "wrapped border");
    }

    [Fact]
    public void ACleanMovieIsLeftAlone()
    {
        Run run = Harness.Run(Film(new Simulation(Small)), Recipe.Default());
        Assert.Empty(run.Result.Artefacts);
        Assert.Empty(run.Result.Warnings);
    }

    [Fact]
    public void OneCellsActionPotentialHidesOnlyThatCell()
    {
        var simulation = new Simulation(Small with { Height = 256, Width = 256, Traits = Traits.SecondCell });
        var result = Harness.Run(Film(simulation), Recipe.Default()).Result;
        Assert.Equal(simulation.ActionPotentials.Count, result.ActionPotentials.Count);
        Assert.Equal(
            simulation.ActionPotentials.Select(s => s.Cell is null), result.ActionPotentials.Select(s => s.Cell is null));
        Assert.Contains(result.Events, e => result.ActionPotentials.Covers(e.Peak.Frame));
        Assert.InRange(Score.Of(simulation.Truth, result.Events).F1, 0.9, 1);
    }

    [Fact]
    public void AClosedShutterIsLeftOutAndNoMore()
    {
        var simulation = new Simulation(Small with { Traits = Traits.Shutter });
        Box[] leftOut = [.. Harness.Run(Film(simulation), Recipe.Default()).Result.Artefacts.LeftOut];
        Assert.Equal(simulation.Episodes.Count(), leftOut.Length);
        Assert.All(simulation.Episodes.Zip(leftOut), pair =>
        {
            Assert.InRange(pair.Second.Start, pair.First.Where.Start - 1, pair.First.Where.Start + 1);
            Assert.InRange(pair.Second.End, pair.First.Where.End - 1, pair.First.Where.End + 1);
        });
    }

    [Fact]
    public void EventsThatSaturateAreFlagged()
    {
        var simulation = new Simulation(Small with { Traits = Traits.Saturation });
        var result = Harness.Run(Film(simulation), Recipe.Default()).Result;
        double Truth(Transient found) => simulation.Truth.MinBy(e => Apart(e.Peak, found.Peak))["saturated"];
        Assert.Contains(result.Events, e => e["saturated"] == 1);
        Assert.InRange(result.Events.Count(e => e["saturated"] != Truth(e)), 0, 2);
        Assert.Contains(result.Warnings, warning => warning.Contains("saturate"));
    }

    [Fact]
    public void ADimmingIndicatorIsSuggestedAndThenMeasured()
    {
        var simulation = new Simulation(Small with { Traits = Traits.Dimming });
        Movie movie = Film(simulation);
        Assert.Contains(Harness.Run(movie, Recipe.Default()).Result.Warnings, warning => warning.Contains("`dimming`"));

        var result = Harness.Run(movie, Recipe.Named("dimming")).Result;
        Assert.InRange(Score.Of(simulation.Truth, result.Events).F1, 0.93, 1);
        Assert.InRange(Score.Of(simulation.Truth, result.Events).AmplitudeError, 0, 0.15);
        double Ratio(Transient found) =>
            -found["amplitude_dff"] / simulation.Truth.MinBy(e => Apart(e.Peak, found.Peak))["amplitude_dff"];
        Assert.InRange(result.Events.Select(Ratio).Order().ElementAt(result.Events.Count / 2), 0.9, 1.1);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void TheReboundsOfDeepDipsDoNotHideADimmingIndicator(int seed)
    {
        var settings = new SimulationSettings { Frames = 300, Height = 192, Width = 192, Seed = seed, Traits = Traits.Dimming };
        Run run = Harness.Run(Film(new Simulation(settings)), Recipe.Default());
        Assert.Contains(run.Result.Warnings, warning => warning.Contains("`dimming`"));
    }

    [Fact]
    public void UnevenStrayLightIsWarnedOf()
    {
        Run run = Harness.Run(Film(new Simulation(Small with { Traits = Traits.StimulusLight })), Recipe.Default());
        Assert.Contains(run.Result.Warnings, warning => warning.Contains("Uneven stray light"));
    }

    [Fact]
    public void TheSlowRecipeMeasuresPlateausAndInventsNone()
    {
        var simulation = new Simulation(Small with { Frames = 750, Events = 0, Traits = Traits.Plateaus });
        Events found = Harness.Run(Film(simulation), Recipe.Slow()).Result.Events;
        Recipe.AssertCount(simulation.Truth.Count, found);
        Assert.All(simulation.Truth, plateau =>
        {
            Transient nearest = found.MinBy(e => Apart(e.Peak, plateau.Peak));
            Assert.InRange(nearest["duration_s"] / plateau["duration_s"], 0.9, 1.1);
            Assert.InRange(nearest["amplitude_dff"] / plateau["amplitude_dff"], 0.8, 1.2);
        });
    }

    [Fact]
    public void CorrectedMoviesGiveTheSameVoxelsInAnyPartAndOnAnyThreads()
    {
        Traits traits = Traits.Sway | Traits.FocusJolts | Traits.Bands | Traits.TornFrames | Traits.ZeroBorders;
        Movie movie = Film(new Simulation(Small with { Frames = 120, Height = 165, Width = 171, Events = 8, Traits = traits }));
        Movie Corrected(int threads) => Harness.Run(movie, Recipe.Default(), threads: threads).Find<Movie>();
        Movie source = Corrected(1);
        float[] whole = Corrected(5).Read(movie.Bounds);
        var random = new Random(2);
        for (int trial = 0; trial < 200; trial++)
        {
            var corner = new Region(random.Next(-10, movie.Height), random.Next(-10, movie.Width), 11 + random.Next(30), 40);
            Box box = new Box(random.Next(movie.Frames), 1, corner).Intersect(movie.Bounds);
            float[] expected = new float[box.Region.Area];
            Imaging.Tiles.Crop(whole.AsSpan(box.Start * movie.Field.Area), movie.Field, box.Region, expected);
            Assert.True(expected.SequenceEqual(source.Read(box)), $"{box}");
        }
    }

    private static double Apart(Voxel a, Voxel b) => Math.Abs(a.Frame - b.Frame) + double.Hypot(a.Y - b.Y, a.X - b.X);

    private static Movie Film(Simulation simulation) => simulation.ToRecording().Movie;

    private static MovieResult Check(string trait, double leastF1 = 0.9)
    {
        var simulation = new Simulation(Small with { Traits = TraitNames.Parse(trait) });
        MovieResult result = Harness.Run(Film(simulation), Recipe.Default()).Result;
        var score = Score.Of(simulation.Truth, result.Events);
        Assert.True(score.F1 >= leastF1, $"F1 {score.F1:F2}; false: {string.Join(", ", score.False.Select(e => e.Peak))}");
        Assert.Equal(simulation.ActionPotentials.Count, result.ActionPotentials.Count);
        Assert.InRange(result.FalseDiscoveryRate, 0, 1 - score.Precision + 0.1);
        Assert.All(result.Events, e => Assert.InRange(e["confidence"], 0.5, 0.999));
        return result;
    }
}
