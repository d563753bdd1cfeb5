using AstroBeats.Plugins;

namespace AstroBeats.Analysis.Tests.Baselines;

public class IdtTests
{
    [Fact]
    public void TheDeviationIsThatOfTheTraceWithoutItsTransients()
    {
        float[] trace = [.. Enumerable.Range(0, 100).Select(i => i % 2 == 0 ? 1f : -1), 100, 20, 8];
        Assert.Equal((0, 1), IdtSignal.Converge(trace));
    }

    [Fact]
    public void FindsTheDendriteAndAMarginAroundIt()
    {
        DendriteMask mask = Harness.Run(Scene.Draw(40, 48), [new Idt()]).Result.Dendrites;
        Assert.All(Enumerable.Range(17, 14), y => Assert.True(mask[y, 24]));
        Assert.All([0, 12, 35, 47], y => Assert.False(mask[y, 24]));
    }

    [Fact]
    public void SearchesOnlyInsideAGivenMask()
    {
        Movie movie = Scene.Draw(80, 48, new Voxel(20, 24, 10), new Voxel(50, 24, 36));
        Scene.AssertPeaks([new(50, 24, 36)], Scene.Find(movie, new Idt(), Harness.Mask(48, 48, (y, x) => x > 24 && y > 15)));
    }

    [Fact]
    public void LightThatReachesTheBackgroundTooIsNotAnEvent() =>
        Assert.Empty(Scene.Find(Scene.Draw(80, 48, (t, _, _) => t == 40 ? 60 : 0), new Idt { MinArea = 10 }));

    [Fact]
    public void AnEventEndsWithItsWindowAndItsTailIsNotAnother()
    {
        Movie movie = Scene.Draw(120, 48, (t, y, x) => 20 * Scene.Flash(new Voxel(50, 24, 24), t, y, x));
        Transient found = Assert.Single(Scene.Find(movie, new Idt { Window = Duration.Frames(2), DetectionThreshold = 20 }));
        Assert.Equal([50, 51, 52], found.Voxels.ToArray().Select(voxel => voxel.Frame).Distinct());
    }
}
