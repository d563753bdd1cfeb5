using AstroBeats.Plugins;

namespace AstroBeats.Analysis.Tests;

public class MeasurementTests
{
    [Fact]
    public void MeasuresAHandWorkedPulse()
    {
        // A 4 × 2 patch rests at 300 over an offset of 100, and rises by 0, 50, 100, then halves each frame.
        double Rise(int t) => t < 20 ? 0 : t == 20 ? 50 : 100 * Math.Pow(0.5, t - 21);
        static bool Inside(int y, int x) => y is 8 or 9 && x is >= 6 and <= 9;
        Movie movie = Harness.Draw(60, 20, 20, (t, y, x) => 300 + (Inside(y, x) ? Rise(t) : 0));
        Voxel[] mask = [.. from y in Enumerable.Range(8, 2) from x in Enumerable.Range(6, 4) select new Voxel(21, y, x)];
        Transient found =
            Measure(movie, new Transient(mask[1], mask), new Measurement { CameraOffset = 100 }, new Calibration(0.5, 20));
        (string, double)[] expected =
        [
            ("time_s", 1.05), ("f0", 200), ("amplitude_dff", 0.5), ("onset_s", 19.2 / 20), ("rise_s", 1.6 / 20),
            ("duration_s", 2.0 / 20),
            ("area_um2", 2), ("major_axis_um", 2 * 4 / Math.Sqrt(12)), ("minor_axis_um", 2 * 2 / Math.Sqrt(12)), ("spread_um", 0),
                ("site", 1),
        ];
        Assert.All(expected, pair => Assert.Equal(pair.Item2, found[pair.Item1], 1e-5));
        Assert.Equal(0.25f, found.Trace.DeltaFOverF0.Span[22 - found.Trace.Start], 1e-5f);
    }

    [Theory]
    [InlineData(0.3, 1.5)]
    [InlineData(1.2, 2.5)]
    [InlineData(1.0, 6)]
    public void RecoversTheDecayWhateverTheRise(double rise, double decay)
    {
        Movie movie = Harness.Draw(60, 8, 8, (t, _, _) => 100 + (80 * Plain.Flash(t - 19.4, rise, decay)));
        var peak = new Voxel(Enumerable.Range(0, 60).MaxBy(t => movie.ReadFrame(t)[0]), 4, 4);
        Assert.Equal(decay / 10, Measure(movie, new Transient(peak, new[] { peak }))["decay_s"], 0.004 * decay);
    }

    [Fact]
    public void SpreadIsTheGrowthOfTheOutline()
    {
        Voxel[] mask = [.. from t in Enumerable.Range(0, 3) from x in Enumerable.Range(-1 - (4 * t),
            3 + (8 * t)) select new Voxel(20 + t, 5, 15 + x)];
        Transient found = Measure(Harness.Draw(40, 10, 30, (_, _, _) => 100), new Transient(new Voxel(21, 5, 15), mask));
        Assert.Equal(8 * 0.16, found["spread_um"], 1e-9);
        Assert.Equal(8 * 0.16 / 0.2, found["spread_speed_um_per_s"], 1e-9);
    }

    [Fact]
    public void AnOffsetAboveTheRestingLevelLeavesTheAmplitudeEmptyAndSaysSo()
    {
        var events = new Events([new Transient(new Voxel(9, 2, 2), default)]);
        var result = Harness.Run(Harness.Draw(20, 5, 5, (t, _, _) => t == 9 ? 90 : 50), [new Measurement { CameraOffset = 100 }],
            [events]).Result;
        Assert.True(double.IsNaN(result.Events[0]["amplitude_dff"]));
        Assert.Contains("Measurement.CameraOffset", Assert.Single(result.Warnings));
    }

    [Fact]
    public void TellsTheThreeKindsApart()
    {
        Movie movie = Recipe.Film(120, 96, (t, y, x) => Recipe.Event(t, y, x, 25, 48, 30, 500)
            + (Recipe.Event(t, y, x, 55, 16, 64, 500, width: 8) * Recipe.Shafts(y, x))
            + Recipe.Event(t, y, x, 85, 64, 64, 120, width: 5));
        Events found = Harness.Run(movie, Recipe.Default()).Result.Events;
        Recipe.AssertCount(3, found);
        Assert.Equal([EventKinds.Synaptic, EventKinds.Dendritic, EventKinds.OutOfFocus], found.Select(e => e.Kind));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(20)]
    [InlineData(45)]
    [InlineData(70)]
    public void DendriteLengthLeavesOutSpines(double degrees)
    {
        var (sine, cosine) = Math.SinCos(degrees * Math.PI / 180);
        DendriteMask mask = Harness.Mask(260, 260, (y, x) =>
        {
            double along = ((x - 130) * cosine) + ((y - 130) * sine);
            double across = ((y - 130) * cosine) - ((x - 130) * sine);
            return Math.Abs(along) <= 110
                && (Math.Abs(across) <= 2.5 || (across is > 0 and < 10 && Math.Abs((Math.Abs(along) % 40) - 20) <= 1.5));
        });
        Assert.InRange(
            Imaging.Skeleton.Of(mask, Distance.Pixels(15), new Calibration(1, 1)).Sum(piece => piece.Length), 200, 235);
    }

    [Fact]
    public void ConfidenceIsOneLessTheRatioOfDecoysToDetections()
    {
        var curve = new ConfidenceCurve([4, 4, 5, 5, 5, 5, 9, 20], [4, 4, 4, 5]);
        Assert.Equal([0, 0.75, 1, 1], new float[] { 4, 5, 9, 20 }.Select(strength => Math.Round(curve.At(strength), 9)));
    }

    private static Transient Measure(Movie movie, Transient transient, Measurement stage = null, Calibration scale = null) =>
        Assert.Single(Harness.Run(movie, [stage ?? new Measurement()], [new Events([transient])], scale).Result.Events);
}
