using AstroBeats.Testing;
using Xunit;

namespace AstroBeats.Plugins.Tests;

public class PeakDetectorTests
{
    [Fact]
    public void KeepsTheBrightestOfNearbyVoxelsAboveTheThreshold()
    {
        var bounds = new Box(0, 20, new Region(0, 0, 40, 40));
        float[] signal = new float[bounds.Volume];
        signal[bounds.IndexOf(new Voxel(5, 10, 10))] = 20;
        signal[bounds.IndexOf(new Voxel(6, 11, 10))] = 15;
        signal[bounds.IndexOf(new Voxel(12, 30, 30))] = 9;
        signal[bounds.IndexOf(new Voxel(12, 5, 30))] = 7;
        Movie movie = Movie.FromArray(signal, 20, 40, 40);

        StageOutput output = StageTest.Run(
            new PeakDetector { Threshold = 8 },
            movie,
            new Calibration(PixelSize: 0.16, FrameRate: 10),
            SignalMap.FromMovie(movie));

        Assert.Equal(
            [(new Voxel(5, 10, 10), 20f, 2), (new Voxel(12, 30, 30), 9f, 1)],
            output.Get<Detections>().Select(found => (found.Peak, found.Strength, found.Voxels.Length)));
    }

    [Fact]
    public void KeepsTheRulesOfTheHost()
    {
        IReadOnlyList<string> failures = StageTest.Check(new PeakDetector());

        Assert.True(failures.Count == 0, string.Join('\n', failures));
    }
}
