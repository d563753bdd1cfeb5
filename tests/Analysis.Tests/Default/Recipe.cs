using AstroBeats.Engine;
using AstroBeats.Plugins;
using static AstroBeats.Distance;
using static AstroBeats.Duration;

namespace AstroBeats.Analysis.Tests;

/// <summary>The stages of default.csx without the compiler, and a plain scene to run them on.</summary>
internal static class Recipe
{
    public static Pipeline Default() =>
    [
        new RestoreBrightness(),
        new SpikeRemoval(),
        new RigidMotion(),
        new Rht { SmoothingDiameter = Microns(6.6), WindowRadius = Microns(1), ProjectionFrames = 64 },
        new ActionPotentialFinder(),
        new SmoothBaseline(),
        new MatchedFilter(),
        new Dbscan
        {
            Threshold = 4,
            MinWeight = 12,
            SpaceRadius = Microns(0.5),
            TimeRadius = Seconds(0.1),
            ActionPotentialCoverage = 1,
            FindDecoys = true,
        },
        new Deblend(),
        new FalseDiscovery(),
        new FootprintSegmentation(),
        new Measurement(),
    ];

    public static void AssertCount(int expected, Events found) =>
        Assert.True(expected == found.Count,
            string.Join('\n', found.Select(e => $"{e.Peak} at {e["strength_sigma"]} σ, {e["area_um2"]} µm²")));

    /// <summary>A lattice of shafts, 0 to 1, with one every 32 pixels from 16 on.</summary>
    public static double Shafts(double y, double x) =>
        Math.Max(Plain.Spot(((y + 64) % 32) - 16, 0, 1.8), Plain.Spot(0, ((x + 64) % 32) - 16, 1.8));

    /// <summary>The lattice over a background of 200 photons, with more light added, and shot noise.</summary>
    public static Movie Film(int frames, int side, Func<int, int, int, double> added, int seed = 1)
    {
        var random = new Random(seed);
        return Harness.Draw(frames, side, side, (t, y, x) =>
            200 + (600 * Shafts(y, x)) + added(t, y, x) is var light ? light + (Math.Sqrt(light) * random.Normal()) : 0);
    }

    /// <summary>A synaptic event that peaks on the frame after <paramref name="onset"/>.</summary>
    public static double Event(int t, int y, int x, int onset, int atY, int atX, double height, double width = 2) =>
        t < onset || t > onset + 30 ? 0 : height * Plain.Flash(t - onset) * Plain.Spot(y - atY, x - atX, width);
}
