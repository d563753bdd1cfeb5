namespace AstroBeats.Learning.Tests;

public class PeakFinderTests
{
    private static double Blob(Voxel peak, double width, int t, int y, int x) =>
        Math.Exp(-Math.Abs(t - peak.Frame) - ((Math.Pow(y - peak.Y, 2) + Math.Pow(x - peak.X, 2)) / (2 * width * width)));

    [Fact]
    public void PiecesOfAWideEventLeadToItsPeakAndASeparateEventKeepsItsOwn()
    {
        Voxel wide = new(5, 20, 20);
        Voxel spine = new(5, 20, 46);
        var finder = new PeakFinder(
            Harness.Draw(10, 40, 50, (t, y, x) => (10 * Blob(wide, 7, t, y, x)) + (3 * Blob(spine, 2, t, y, x))), Harness.Paper);
        Assert.Equal(wide, finder.Locate([new(6, 8, 14), new(6, 8, 15)]));
        Assert.Equal(wide, finder.Locate([new(4, 33, 20)]));
        Assert.Equal(spine, finder.Locate([new(5, 21, 45), new(6, 20, 46)]));
    }
}
