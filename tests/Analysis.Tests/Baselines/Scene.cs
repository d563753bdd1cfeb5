namespace AstroBeats.Analysis.Tests.Baselines;

/// <summary>
/// A bright horizontal dendrite, rows 20 to 27, in shot noise, with flashes that rise at once and decay in two frames.
/// </summary>
internal static class Scene
{
    public static Movie Draw(int frames, int width, params Voxel[] flashes) =>
        Draw(frames, width, (t, y, x) => flashes.Sum(flash => Flash(flash, t, y, x)));

    public static Movie Draw(int frames, int width, Func<int, int, int, double> extra)
    {
        var random = new Random(1);
        return Harness.Draw(frames, 48, width, (t, y, x) =>
        {
            double photons = (y is >= 20 and < 28 ? 400 : 100) + extra(t, y, x);
            return photons + (Math.Sqrt(photons) * random.Normal());
        });
    }

    public static double Flash(Voxel peak, int t, int y, int x) => t < peak.Frame || Math.Abs(x - peak.X) > 10 ? 0
        : 400 * Math.Exp(((peak.Frame - t) / 2.0) - ((Math.Pow(y - peak.Y, 2) + Math.Pow(x - peak.X, 2)) / 8));

    public static Events Find(Movie movie, IStage stage, params object[] given) =>
        Harness.Run(movie, [stage], given).Result.Events;

    public static void AssertPeaks(Voxel[] expected, Events events)
    {
        Assert.Equal(expected.Select(peak => peak.Frame), events.Select(found => found.Peak.Frame));
        Assert.All(expected.Zip(events), pair =>
            Assert.InRange(double.Hypot(pair.First.Y - pair.Second.Peak.Y, pair.First.X - pair.Second.Peak.X), 0, 2));
    }
}
