using AstroBeats.Engine;

namespace AstroBeats.Evaluation.Tests;

public class SensitivityTests
{
    [Theory]
    [InlineData(300, 100)]
    [InlineData(0, 0)]
    public void A_plain_threshold_recovers_exactly_the_levels_above_it(float level, double offset)
    {
        // Noise of 5 counts and a threshold of 7.5σ: levels of SNR 10 and over pass it, and those of 4 and under do not.
        Pipeline pipeline = Bright.Recipe(level, 37.5f);
        pipeline.Add(new Camera(offset));
        var sensitivity = Sensitivity.Measure(new Runner(Noise(level, 5)).Run(pipeline), pipeline);

        Assert.Equal(8, sensitivity.Levels.Count);
        Assert.All(sensitivity.Levels, row => Assert.InRange(row.Injected, 10, 40));
        Assert.Equal([0, 0, 0, 0, 1, 1], sensitivity.Levels.Where((_, i) => i is < 4 or > 5).Select(row => row.Recall));
        Assert.Equal(level > 0 ? "amplitude_dff" : "snr", sensitivity.ToTable().Columns[0]);
    }

    [Fact]
    public void An_injected_event_has_the_amplitude_that_is_reported()
    {
        Pipeline pipeline = Bright.Recipe(300, 100);
        pipeline.Add(new Camera(100));

        // A parameter that only shares a name with a shipped one has no effect.
        pipeline.Get<Bright>().CameraOffset = 250;
        Run run = new Runner(Noise(300, 5)).Run(pipeline);
        var injector = new Injector(run);
        Probe probe = injector.Plan(30).First(p => p.Truth is { Y: > 8 and < 55, X: > 8 and < 55 });

        int frame = probe.Truth.Voxel.Frame;
        float[] added = [.. injector.Inject([probe]).ReadFrame(frame)
            .Zip(run.Recording.Movie.ReadFrame(frame), (with, without) => with - without)];
        float peak = added.Max();
        Assert.Equal(1, added.Where(value => value >= peak / 4).Average() / 200 / probe.Truth.Amplitude, 0.02);
        Assert.Equal(1, peak / 5 / probe.Truth.Snr, 0.08);
    }

    [Fact]
    public void A_movie_that_is_already_relative_has_an_F0_of_one()
    {
        Pipeline pipeline = Bright.Recipe();
        Probe probe = new Injector(new Runner(Noise(0, 0.05)).Run(pipeline)).Plan(1)[0];
        Assert.Equal(0.54, probe.Truth.Amplitude / probe.Flash.Scale, 0.03);
    }

    [Fact]
    public void A_movie_without_noise_gives_no_levels()
    {
        Pipeline pipeline = Bright.Recipe(300);
        Assert.StartsWith(
            "No event could be added",
            Sensitivity.Measure(new Runner(Noise(300, 0)).Run(pipeline), pipeline).ToText());
    }

    [Fact]
    public void The_interval_is_Wilsons()
    {
        var (low, high) = new SensitivityLevel(1, 1, 263, 81).Interval;
        Assert.Equal((0.2553, 0.3662), (Math.Round(low, 4), Math.Round(high, 4)));
    }

    private static Recording Noise(float level, double deviation)
    {
        var random = new Random(1);
        float[] voxels = [.. Enumerable.Range(0, 100 * 64 * 64).Select(_ => level + (float)random.Gaussian(deviation))];
        return Recording.Of(Movie.FromArray(voxels, 100, 64, 64), new Calibration(0.16, 10));
    }

    [Makes<CameraModel>]
    private sealed class Camera(double offset) : IStage
    {
        public void Run(StageContext context) => context.Set(new CameraModel(offset, 1, OffsetSource.Given));
    }
}
