using AstroBeats.Formats;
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
        float[] column = Harness.Run(Scene.Draw(40, 48), [new Idt()]).Signal.Read(new Box(20, 1, new Region(0, 24, 48, 1)));
        Assert.All(Enumerable.Range(17, 14), y => Assert.NotEqual(0, column[y]));
        Assert.All([0, 12, 35, 47], y => Assert.Equal(0, column[y]));
    }

    [Fact]
    public void SearchesOnlyInsideAGivenMask()
    {
        Movie movie = Scene.Draw(80, 48, new Voxel(20, 24, 10), new Voxel(50, 24, 36));
        using var folder = new TempFolder();
        Scene.AssertPeaks([new(50, 24, 36)], Scene.Find(movie, new Idt { Dendrites = Save(folder, (y, x) => x > 24 && y > 15) }));
    }

    [Fact]
    public void SubtractsAGivenBackground()
    {
        // The light reaches only the right half, so only a background drawn there cancels it.
        Movie movie = Scene.Draw(80, 48, (t, _, x) => t == 40 && x >= 24 ? 150 : 0);
        using var folder = new TempFolder();
        Assert.NotEmpty(Scene.Find(movie, new Idt()));
        Assert.Empty(Scene.Find(movie, new Idt { Background = Save(folder, (y, x) => x >= 24 && y < 10), MinArea = 10 }));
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

    private static string Save(TempFolder folder, Func<int, int, bool> inside)
    {
        DiskFile.Write(folder["mask.tif"], stream =>
        {
            using var tiff = new TiffStackWriter(stream, 1, 48, 48, TiffStackWriter.UInt16, Harness.Paper);
            tiff.Write(Enumerable.Range(0, 48 * 48).Select(i => (ushort)(inside(i / 48, i % 48) ? 255 : 0)).ToArray());
        });
        return folder["mask.tif"];
    }
}
