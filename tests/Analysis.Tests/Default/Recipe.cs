using System.Reflection;
using AstroBeats.Engine;
using AstroBeats.Scripting;

namespace AstroBeats.Analysis.Tests;

/// <summary>The shipped recipes, compiled from scripts/, and a plain scene to run them on.</summary>
internal static class Recipe
{
    private static readonly Recipes Compiler = new(ReferencedPlugins(), Path.Combine(AppContext.BaseDirectory, "recipe-cache"));

    public static Pipeline Default() => Named("default");

    public static Pipeline Slow() => Named("slow");

    /// <summary>A new pipeline from scripts/NAME.csx.</summary>
    public static Pipeline Named(string name)
    {
        // Tests that start together then share one compilation.
        lock (Compiler)
        {
            return Compiler.Load(Repository.PathTo($"scripts/{name}.csx"));
        }
    }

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

    // The host loads each plugin on its own. Here the recipes get the copies that the tests reference,
    // so that a test can reach a stage by its type, as in pipeline.Get<Dbscan>().
    private static PluginCatalog ReferencedPlugins()
    {
        var catalog = new PluginCatalog();
        foreach (string path in Directory.GetFiles(AppContext.BaseDirectory, "AstroBeats.Plugins.*.dll").Order())
        {
            var assembly = Assembly.Load(Path.GetFileNameWithoutExtension(path));
            Type[] stages = [.. assembly.GetExportedTypes().Where(type => type.IsClass && type.IsAssignableTo(typeof(IStage)))];
            if (stages.Length > 0)
            {
                ((ICollection<Plugin>)catalog.Plugins).Add(new Plugin(assembly.GetName().Name, path, assembly, stages, []));
            }
        }

        return catalog;
    }
}
