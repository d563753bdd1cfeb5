using AstroBeats.Plugins;

namespace AstroBeats.Analysis.Tests;

public class ApertureTests
{
    [Theory]
    [InlineData(12)]
    [InlineData(200)]
    public void OutlinesTheRiseAndNotTheRestingDendrite(int side)
    {
        bool Lit(int t, int y, int x) => t is 15 or 16 && (y == 5 || y == side - 4) && x is >= 4 and <= 6;
        Movie movie = Harness.Draw(40, side, side, (t, y, x) => (y == 3 ? 5000 : 100) + (Lit(t, y, x) ? 80 : 0));
        var detection = new Detection(new Voxel(15, 5, 5), 12, new Voxel[] { new(15, 2, 2), new(16, side - 3, side - 3) });
        Transient found =
            Assert.Single(Harness.Run(movie, [new ApertureSegmentation()], [new Detections([detection])]).Result.Events);
        Assert.Equal(12, found.Voxels.Length);
        Assert.All(found.Voxels.ToArray(), voxel => Assert.True(Lit(voxel.Frame, voxel.Y, voxel.X)));
        Assert.Equal(12, found["strength_sigma"]);
    }

    [Fact]
    public void MeasuresTheFivePropertiesByHand()
    {
        Voxel[] mask = [new(20, 20, 20), new(20, 20, 21), new(21, 20, 21), new(21, 21, 21)];
        float[] heights = [30, 8, 8, 6];
        Movie signal =
            Harness.Draw(40, 40, 40, (t, y, x) => Array.IndexOf(mask, new Voxel(t, y, x)) is >= 0 and int i ? heights[i] : -2);
        Transient found = Assert.Single(Measure(signal, new Transient(mask[0], mask)));
        const int Volume = 32 * 32 * 20;
        string[] columns = ["near_edge", "aperture_area_px", "volume_voxels", "brightness_rms_sigma", "brightness_max_sigma"];
        Assert.Equal([0, 3, 3, 2, 30], columns.Select(c => found[c]));
        Assert.Equal((52.0 - (2 * (Volume - 4))) / Volume, found["brightness_mean_sigma"], 1e-9);
    }

    [Theory]
    [InlineData(10, 16, 24, 0)]
    [InlineData(9, 20, 20, 1)]
    [InlineData(31, 20, 20, 1)]
    [InlineData(20, 15, 20, 1)]
    [InlineData(20, 20, 25, 1)]
    public void KeepsAndFlagsEventsNearAnEdge(int frame, int y, int x, int flag)
    {
        Transient found =
            Assert.Single(Measure(Harness.Draw(40, 40, 40, (_, _, _) => 1), new Transient(new Voxel(frame, y, x), default)));
        Assert.Equal(flag, found["near_edge"]);
        Assert.Equal(flag == 1, double.IsNaN(found["volume_voxels"]));
    }

    private static Events Measure(Movie signal, Transient transient) =>
        Harness.Run(signal, [new ApertureProperties()], [SignalMap.FromMovie(signal), new Events([transient])]).Result.Events;
}
