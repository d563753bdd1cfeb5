using AstroBeats.Plugins;

namespace AstroBeats.Analysis.Tests.Baselines;

public class AquaTests
{
    // The expected minimum of n unit normal values is −1/√π for 2 and −1.5388 for 10 (Harter 1961).
    [Theory, InlineData(2, -0.5642), InlineData(10, -1.5388)]
    public void TheBaselineBiasIsTheExpectedMinimumOfNoise(int frames, double expected) =>
        Assert.Equal(expected, AquaSignal.MinimumBias(frames, 1), 0.1);

    [Fact]
    public void TheRiseTimeIsInterpolatedBetweenFrames() => Assert.Equal(2.25, TimeCourse.HalfRise([3, 2, 5, 9, 10, 4]));

    [Fact]
    public void AWaveFromOneSourceIsOneEventIfItsDelayIsAllowed()
    {
        Movie movie = Scene.Draw(100, 64, Wave(x => Math.Abs(x - 32)));
        Assert.True(Scene.Find(movie, new Aqua { MaxDelay = Duration.Frames(1) }).Count > 1);
        Transient wave = Assert.Single(Scene.Find(movie, new Aqua { MaxDelay = Duration.Frames(6) }));
        Assert.InRange(Box.Around(wave.Voxels.Span).Region.Width, 60, 64);
    }

    [Fact]
    public void WavesFromTwoSourcesAreSplitWhereTheyMeet()
    {
        Events events =
            Scene.Find(Scene.Draw(100, 64, Wave(x => Math.Min(x, 63 - x))), new Aqua { MaxDelay = Duration.Frames(6) });
        Region[] regions = [.. events.Select(found => Box.Around(found.Voxels.Span).Region).OrderBy(region => region.Left)];
        Assert.Equal(2, regions.Length);
        Assert.InRange(regions[0].Right, 29, 36);
        Assert.InRange(regions[1].Left, 28, 35);
    }

    [Fact]
    public void AnEventWhereTilesMeetIsFoundOnceAndWhole()
    {
        Transient found = Assert.Single(Scene.Find(Scene.Draw(60, 600, new Voxel(30, 24, 512)), new Aqua()));
        Region region = Box.Around(found.Voxels.Span).Region;
        Assert.True(region.Left <= 509 && region.Right > 515);
    }

    // The dendrite lights up a frame later for every five pixels of distance.
    private static Func<int, int, int, double> Wave(Func<int, int> distance) => (t, y, x) =>
        y is >= 20 and < 28 ? 500 * Math.Exp(-Math.Pow(t - 40 - (distance(x) / 5.0), 2) / 8) : 0;
}
