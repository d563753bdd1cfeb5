using AstroBeats.Engine;
using AstroBeats.Plugins;

namespace AstroBeats.Analysis.Tests;

/// <summary>The default stages on drawn scenes, one difficulty at a time.</summary>
public class SceneTests
{
    [Fact]
    public void SeparatesNeighboursAndRepeats()
    {
        Movie movie =
            Recipe.Film(100, 96, (t, y, x) => Recipe.Event(t, y, x, 30, 48, 28, 900) + Recipe.Event(t, y, x, 30, 48, 39, 500)
            + Recipe.Event(t, y, x, 60, 16, 64, 800) + Recipe.Event(t, y, x, 66, 16, 64, 600));
        var result = Harness.Run(movie, Recipe.Default()).Result;
        AssertPeaks(result.Events, new(31, 48, 28), new(31, 48, 39), new(61, 16, 64), new(67, 16, 64));
        Assert.Equal([1, 2, 3, 3], result.Events.Select(e => e["site"]));
        Assert.Equal([6, 6, 12], result.Sites.Select(site => Math.Round(site.FrequencyPerMinute, 6)));
    }

    [Fact]
    public void BleachingSwellsAndFlickerAreNotEvents()
    {
        Movie movie = Recipe.Film(200, 128, (t, y, x) => (3 * Math.Sin(t * t))
            + (600 * Recipe.Shafts(y, x)
                * ((0.4 * (Math.Exp(-t / 150.0) - 1)) + (0.15 * Math.Sin(t / 14.0) * Plain.Spot(y - 50, x - 70, 40)))));
        Assert.Empty(Harness.Run(movie, Recipe.Default()).Result.Events);
    }

    [Fact]
    public void ActionPotentialsAreCountedOnceAndLeaveNoFragments()
    {
        // They light spines unevenly, so no gain can subtract them.
        Movie movie = Recipe.Film(200, 192, (t, y, x) => Recipe.Event(t, y, x, 170, 48, 60, 300)
            + (900 * Recipe.Shafts(y, x) * (1.5 + (Math.Sin(y / 2.0) * Math.Cos(x / 3.0)))
                * (Plain.Flash(t - 50, decay: 4) + Plain.Flash(t - 110, decay: 4))));
        var result = Harness.Run(movie, Recipe.Default()).Result;
        Assert.Equal([51, 111], result.ActionPotentials.Select(spike => spike.Frame));
        AssertPeaks(result.Events, new Voxel(171, 48, 60));
    }

    [Fact]
    public void CosmicRaysHotAndBlinkingPixelsAreRemovedAndCounted()
    {
        Movie movie = Recipe.Film(100, 96, (t, y, x) => Recipe.Event(t, y, x, 70, 48, 60, 1500, width: 1.3)
            + ((t, y, x) is (0, 5, 5) or (40, 30, 30 or 31) or (99, 95, 95) ? 4000 : 0)
            + ((y, x) == (60, 66) ? 900 : 0) + ((y, x) == (70, 30) && t is >= 20 and < 24 ? 700 : 0));
        Run run = Harness.Run(movie, Recipe.Default());
        AssertPeaks(run.Result.Events, new Voxel(71, 48, 60));
        Assert.Equal(new Region(60, 66, 1, 1), Assert.Single(run.Rejections, r => r.Reason == "hot pixel").Where.Region);
        Assert.Equal(4, run.Rejections.Count(r => r.Reason == "one-frame spike" && movie.Read(r.Where)[0] > 4000));
        Assert.Contains(run.Rejections, r => r.Reason == "narrower than MinWidth" && r.Where.Contains(new Voxel(21, 70, 30)));
        Assert.Equal(movie.ReadFrame(71)[(48 * 96) + 60], run.Find<Movie>().ReadFrame(71)[(48 * 96) + 60]);
    }

    [Fact]
    public void MotionIsMeasuredToATenthOfAPixelAndResultsStayInPlace()
    {
        var random = new Random(4);
        static double Branches(double y, double x) =>
            Plain.Spot(y - 80, 0, 1.8) + Plain.Spot(x - 40 - (0.3 * y), 0, 1.5)
                + Plain.Spot(double.Hypot(y - 40, x - 110) - 30, 0, 1.5);
        Shift[] truth = [.. Enumerable.Range(0, 90)
            .Select(t => new Shift(((t - 44.5) / 20) + (t > 75 ? 6 : 0), t is >= 30 and < 60 ? 0 : random.Normal()))];
        Movie movie =
            Harness.Draw(90, 160, 160, (t, y, x) => 200 + (600 * Branches(y - truth[t].Y, x - truth[t].X) * (1 - (t / 300.0)))
            + (600 * Plain.Flash(t - 80) * Plain.Spot(y - truth[t].Y - 80, x - truth[t].X - 62, 2)) + (15 * random.Normal()));
        var result = Harness.Run(movie, Recipe.Default()).Result;
        Assert.All(truth.Zip(result.Drift), pair =>
            Assert.InRange(double.Hypot(pair.First.Y - pair.Second.Y, pair.First.X - pair.Second.X), 0, 0.15));
        AssertPeaks(result.Events, new Voxel(81, (int)Math.Round(80 + truth[81].Y), (int)Math.Round(62 + truth[81].X)));
        Assert.Contains(result.Events[0].Peak, result.Events[0].Voxels.ToArray());
    }

    [Theory]
    [InlineData(0)]
    [InlineData(600)]
    public void AStillOrFeaturelessMovieIsLeftExactlyAsItIs(int contrast)
    {
        var random = new Random(5);
        Movie movie = Harness.Draw(60, 96, 96, (_, y, x) => 200 + (contrast * Recipe.Shafts(y, x)) + (15 * random.Normal()));
        Assert.Same(movie, Harness.Run(movie, [new RigidMotion()]).Find<Movie>());
    }

    [Fact]
    public void EventsAreNotTakenForLandmarks()
    {
        var random = new Random(6);
        Movie movie = Harness.Draw(100, 96, 96, (t, y, x) => 100 + random.Normal()
            + (40 * Plain.Flash(t - 30, 5, 15) * Plain.Spot(y - 30, x - 40, 4))
                + (30 * Plain.Flash(t - 80, 2, 9) * Plain.Spot(y - 42, x - 50, 4)));
        Assert.Same(movie, Harness.Run(movie, [new RigidMotion()]).Find<Movie>());
    }

    [Theory]
    [InlineData(0)]
    [InlineData(65535)]
    public void AConstantMovieHasNoEvents(int value) =>
        Assert.Empty(Harness.Run(Harness.Draw(40, 64, 64, (_, _, _) => value), Recipe.Default()).Result.Events);

    [Fact]
    public void ARegionLimitsWhereEventsAreKept()
    {
        Movie movie =
            Recipe.Film(80, 96, (t, y, x) => Recipe.Event(t, y, x, 30, 48, 28, 400) + Recipe.Event(t, y, x, 50, 48, 66, 400));
        Pipeline pipeline = Recipe.Default();
        pipeline.Remove<Rht>();
        pipeline.InsertAfter<Deblend>(new KeepInMask());
        Run run = Harness.Run(movie, pipeline, [Harness.Mask(96, 96, (_, x) => x > 48)]);
        AssertPeaks(run.Result.Events, new Voxel(51, 48, 66));
        Assert.Contains(run.Rejections, r => r.Reason == "outside the mask" && r.Where.Contains(new Voxel(31, 48, 28)));
    }

    [Fact]
    public void ABlankBorderAndDarkFramesChangeNothing()
    {
        Movie lit = Recipe.Film(160, 192, (t, y, x) => Recipe.Event(t, y, x, 100, 48, 60, 300) + (6 * Math.Sin(t * t)));
        float[] voxels = lit.Read(lit.Bounds);
        Movie movie =
            Harness.Draw(160, 192, 192, (t, y, x) => t is < 3 or 90 || x < 21 ? 0 : voxels[lit.Bounds.IndexOf(new(t, y, x))]);
        var result = Harness.Run(movie, Recipe.Default()).Result;
        AssertPeaks(result.Events, new Voxel(101, 48, 60));
        Assert.Empty(result.ActionPotentials);
    }

    [Fact]
    public void ScatteredSinglePhotonsAreNotEvents()
    {
        var random = new Random(7);
        Movie movie = Harness.Draw(200, 128, 128, (_, _, _) => random.NextDouble() < 0.05 ? 1 : 0);
        Assert.InRange(Harness.Run(movie, Recipe.Default()).Result.Events.Count, 0, 1);
    }

    [Fact]
    public void ADetectorWithoutDecoysStillGivesEvents()
    {
        Pipeline pipeline = Recipe.Default();
        pipeline.Replace<Dbscan>(new Dbscan());
        var result = Harness.Run(Recipe.Film(80, 96, (t, y, x) => Recipe.Event(t, y, x, 30, 48, 28, 400)), pipeline).Result;
        AssertPeaks(result.Events, new Voxel(31, 48, 28));
        Assert.Contains("no decoys", Assert.Single(result.Warnings));
    }

    private static void AssertPeaks(Events found, params Voxel[] expected)
    {
        Recipe.AssertCount(expected.Length, found);
        Assert.All(expected, peak =>
            Assert.Single(found, e => e.Peak.Frame == peak.Frame && double.Hypot(e.Peak.Y - peak.Y, e.Peak.X - peak.X) < 1.5));
    }
}
