using AstroBeats.Engine;
using AstroBeats.Plugins;

namespace AstroBeats.Analysis.Tests;

/// <summary>The camera's offset and gain, and the ΔF/F0 that follows from them.</summary>
public class CameraTests
{
    // The shaft rests at 800 photons and rises by 400 at the event's centre.
    private static readonly Lazy<float[]> Photons = new(() =>
    {
        Movie movie = Recipe.Film(100, 128, (t, y, x) => Recipe.Event(t, y, x, 50, 48, 60, 400));
        return movie.Read(movie.Bounds);
    });

    [Theory]
    [InlineData(600, 30)]
    [InlineData(0, 1)]
    [InlineData(-250, 2)]
    public void OffsetAndGainComeFromTheNoise(double offset, double gain)
    {
        CameraModel camera = Harness.Run(Counts(offset, gain), [new CameraNoise()]).Find<CameraModel>();
        Assert.Equal(OffsetSource.Measured, camera.Source);
        Assert.Equal(gain, camera.Gain, 0.03 * gain);
        Assert.Equal(offset, camera.Offset, 12 * gain);
    }

    [Fact]
    public void AmplitudesDoNotDependOnTheCamera()
    {
        double Amplitude(Movie movie) => Assert.Single(Harness.Run(movie, Recipe.Default()).Result.Events)["amplitude_dff"];
        Assert.Equal(Amplitude(Counts(0, 1)), Amplitude(Counts(5000, 3)), 0.002);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(450)]
    public void AGivenOffsetOverridesTheEstimate(double offset)
    {
        Pipeline pipeline = Recipe.Default();
        pipeline.Get<Measurement>().CameraOffset = offset;
        Run given = Harness.Run(Counts(600, 1), pipeline);
        Run measured = Harness.Run(Counts(600, 1), Recipe.Default());
        Assert.Equal((offset, OffsetSource.Given), (given.Result.Camera.Offset, given.Result.Camera.Source));
        Assert.Equal(
            measured.Result.Camera.Offset - offset, given.Result.Events[0]["f0"] - measured.Result.Events[0]["f0"], 0.01);
    }

    [Fact]
    public void NoiseThatDoesNotGrowWithTheLightGivesAWarning()
    {
        var random = new Random(3);
        Movie movie = Harness.Draw(100, 96, 96, (t, y, x) =>
            200 + (600 * Recipe.Shafts(y, x)) + Recipe.Event(t, y, x, 50, 48, 60, 400) + (15 * random.Normal()));
        var result = Harness.Run(movie, Recipe.Default()).Result;
        Assert.Equal((0, OffsetSource.Assumed), (result.Camera.Offset, result.Camera.Source));
        Assert.Contains(result.Warnings, warning => warning.Contains("Measurement.CameraOffset"));
    }

    [Theory]
    [InlineData(0.16, 1)]
    [InlineData(0.8, 10)]
    [InlineData(0.8, 2)]
    public void CoarsePixelsAndSlowFramesLoseNoEvent(double pixelSize, double frameRate)
    {
        Events found = Harness.Run(Counts(0, 1), Recipe.Default(), calibration: new(pixelSize, frameRate)).Result.Events;
        Assert.Equal(new Voxel(51, 48, 60), Assert.Single(found).Peak);
    }

    private static Movie Counts(double offset, double gain) =>
        Movie.FromArray(Array.ConvertAll(Photons.Value, photons => (float)(offset + (gain * photons))), 100, 128, 128);
}
