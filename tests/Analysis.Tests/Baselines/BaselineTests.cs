using AstroBeats.Plugins;

namespace AstroBeats.Analysis.Tests.Baselines;

/// <summary>What both comparison detectors must do.</summary>
public class BaselineTests
{
    public static TheoryData<string> Detectors => ["idt", "aqua"];

    private static IStage Make(string name) => name == "idt" ? new Idt() : new Aqua();

    [Theory, MemberData(nameof(Detectors))]
    public void FindsEachFlashOnceEvenWhereBlocksOfFramesMeet(string name)
    {
        Voxel[] flashes = [new(1, 24, 10), new(127, 23, 30), new(199, 24, 12), new(200, 24, 36), new(398, 25, 20)];
        Scene.AssertPeaks(flashes, Scene.Find(Scene.Draw(400, 48, flashes), Make(name)));
    }

    [Theory, MemberData(nameof(Detectors))]
    public void SeparatesFlashesThatRepeatAtOneSite(string name)
    {
        Voxel[] flashes = [new(30, 24, 20), new(41, 24, 20)];
        Scene.AssertPeaks(flashes, Scene.Find(Scene.Draw(80, 48, flashes), Make(name)));
    }

    [Theory, MemberData(nameof(Detectors))]
    public void FindsNothingInNoiseOrInAConstantMovie(string name)
    {
        Assert.Empty(Scene.Find(Scene.Draw(200, 48), Make(name)));
        Assert.Empty(Scene.Find(Harness.Draw(20, 9, 7, (_, _, _) => 5), Make(name)));
        Assert.Empty(Scene.Find(Harness.Draw(3, 1, 1, (t, _, _) => t % 2), Make(name)));
    }

    [Theory, MemberData(nameof(Detectors))]
    public void ReportsNoiseInUnitsOfSigma(string name)
    {
        float[] dendrite = Harness.Run(Scene.Draw(200, 48), [Make(name)]).Signal.Read(new Box(0, 200, new Region(22, 0, 4, 48)));
        Assert.InRange(dendrite.Average(), -0.06, 0.06);
        Assert.InRange(Math.Sqrt(dendrite.Average(value => value * value)), 0.94, 1.06);
    }

    [Theory, MemberData(nameof(Detectors))]
    public void SignalDoesNotDependOnThePartThatIsRead(string name)
    {
        Movie signal = Harness.Run(Scene.Draw(90, 37), [Make(name)], calibration: new(0.16, 25)).Signal;
        float[] whole = signal.Read(signal.Bounds);
        var random = new Random(2);
        for (int trial = 0; trial < 20; trial++)
        {
            var voxel = new Voxel(random.Next(90), random.Next(18, 30), random.Next(37));
            Box part = Box.Of(voxel).Grow(random.Next(9), random.Next(9)).Intersect(signal.Bounds);
            Assert.Equal(whole[signal.Bounds.IndexOf(voxel)], signal.Read(part)[part.IndexOf(voxel)]);
        }
    }

    [Theory, MemberData(nameof(Detectors))]
    public void MasksAreTheSameForAnyThreadCount(string name)
    {
        Movie movie = Scene.Draw(150, 48, new Voxel(20, 24, 10), new Voxel(126, 23, 30));
        Voxel[][] Masks(int threads) =>
            [.. Harness.Run(movie, [Make(name)], threads: threads).Result.Events.Select(e => e.Voxels.ToArray())];
        Assert.Equal(2, Masks(1).Length);
        Assert.Equal(Masks(1), Masks(3));
    }

    [Theory, MemberData(nameof(Detectors))]
    public void LeavesOutWhatPeaksDuringAKnownActionPotential(string name)
    {
        Movie movie = Scene.Draw(80, 48, new Voxel(20, 24, 10), new Voxel(50, 24, 30));
        Scene.AssertPeaks([new(50, 24, 30)], Scene.Find(movie, Make(name), new ActionPotentials([new(20, 19, 25, 1)])));
    }
}
