using AstroBeats.Plugins;

namespace AstroBeats.Analysis.Tests;

public class RhtTests
{
    private const int Side = 96;

    [Theory]
    [InlineData(0)]
    [InlineData(17)]
    [InlineData(45)]
    [InlineData(90)]
    [InlineData(121)]
    public void FindsALineAtAnyAngleAndNothingBesideIt(double degrees)
    {
        double angle = degrees * Math.PI / 180;
        AssertTraces((y, x) => Math.Abs(((y - 48) * Math.Cos(angle)) - ((x - 48) * Math.Sin(angle))));
    }

    [Fact]
    public void FollowsAnArc() => AssertTraces((y, x) => Math.Abs(double.Hypot(y - 48, x - 48) - 30));

    [Fact]
    public void IgnoresSmallBlobsAndBroadGlow()
    {
        var run = Find((_, y, x) => (double.Hypot((y % 24) - 12, (x % 24) - 12) <= 2.5 ? 50 : 0) + (0.02 * x));
        Assert.Equal(0, run.Result.Dendrites.Area);
        Assert.Contains(run.Result.Warnings, warning => warning.Contains("No dendrite"));
    }

    [Fact]
    public void LeavesBrightFramesOutOfTheRestingImage()
    {
        // Four frames of ten lift the median of a line that also flickers, unless they are dropped.
        DendriteMask Mask(float limit) => Find(
            (t, y, x) => y is >= 47 and <= 49 && t < 5 ? 50 * (t < 4 ? 9 : 1) : 0,
            new Rht { BrightFrameLimit = limit }).Result.Dendrites;
        Assert.True(Mask(1e9f)[48, 48]);
        Assert.False(Mask(5)[48, 48]);
    }

    [Fact]
    public void UnsharpMatchesTheMeanOverADisc()
    {
        var random = new Random(1);
        float[] image = [.. Enumerable.Range(0, 9 * 40).Select(_ => 30_000f + random.Next(500))];
        float[] sharp = Unsharp.SubtractDisc(image, 9, 40, 12);
        for (int i = 0; i < image.Length; i++)
        {
            double mean = (from dy in Enumerable.Range(-12, 25)
                           from dx in Enumerable.Range(-12, 25)
                           where (dy * dy) + (dx * dx) <= 144
                           select (double)image[(Plain.Mirror((i / 40) + dy, 9) * 40) + Plain.Mirror((i % 40) + dx, 40)])
                               .Average();
            Assert.Equal(image[i] - mean, sharp[i], 0.01);
        }
    }

    private static void AssertTraces(Func<int, int, double> distance)
    {
        DendriteMask mask = Find((_, y, x) => distance(y, x) <= 1.5 ? 50 : 0).Result.Dendrites;
        var pixels = (from y in Enumerable.Range(8, Side - 16) from x in Enumerable.Range(8, Side - 16) select (y, x)).ToArray();
        Assert.All(pixels.Where(p => distance(p.y, p.x) <= 0.7), p => Assert.True(mask[p.y, p.x]));
        Assert.All(pixels.Where(p => distance(p.y, p.x) > 3), p => Assert.False(mask[p.y, p.x]));
    }

    private static Engine.Run Find(Func<int, int, int, double> drawing, Rht stage = null)
    {
        var random = new Random(1);
        return Harness.Run(
            Harness.Draw(10, Side, Side, (t, y, x) => 100 + drawing(t, y, x) + (2 * random.Normal())), [stage ?? new Rht()]);
    }
}
