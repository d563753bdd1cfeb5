using System.Text.RegularExpressions;
using AstroBeats.Engine;
using AstroBeats.Scripting;

namespace AstroBeats.Cli.Tests.Running;

public sealed class ScriptTests : IDisposable
{
    private readonly Sandbox box = new();

    public void Dispose() => box.Dispose();

    [Fact]
    public void AScriptRunsSavesAndReadsWhatRunWould()
    {
        box.Write("job.csx", """
            var movie = OpenMovie(Args[0], new() { FirstFrame = 5 }, frameRate: 12);
            Result result = movie.Run(LoadRecipe("default"));
            movie.Save(result, $"saved/{movie.Name}", "events");
            WriteLine($"{movie.Movie.Frames} {ReadResult("saved/a").Events.Count}");
            OpenMovie(Args[1]);
            """);
        Outcome outcome = box.Run("script", "job.csx", box.SmallMovie("a.tif"), "absent.tif").Exits(1, "error: job.csx:5: ");
        box.Run("run", "a.tif", "--frames", "5:", "--frame-rate", "12", "--write", "events").Succeeded();
        Assert.Equal(box.Read("results/a/events.csv"), box.Read("saved/a/events.csv"));
        Assert.Equal($"75 {box.Column("results/a/events.csv", "id").Length}", outcome.Output.Trim());
    }

    [SkippableFact]
    public async Task AnExecutableScriptGetsItsArgumentsAndIsCompiledOnlyWhileTheCacheIsCold()
    {
        Skip.If(OperatingSystem.IsWindows(), "Needs a shebang.");
        box.Write("probe", """
            #!/usr/bin/env -S astrobeats script --
            Write(string.Join('|', Args));
            return AppDomain.CurrentDomain.GetAssemblies()
                .Any(a => a.GetName().Name.StartsWith("Microsoft.CodeAnalysis")) ? 7 : 8;
            """);
        Tools.Run("chmod", ["+x", box["probe"]]).Succeeded();
        box.Environment["PATH"] = $"{AppContext.BaseDirectory}:{Environment.GetEnvironmentVariable("PATH")}";
        Outcome Probe() => Tools.Run("sh", ["-c", "./probe 'a b' --help -1"], box.Folder, box.Environment);

        Outcome[] together = await Task.WhenAll(Task.Run(Probe), Task.Run(Probe));
        Assert.Contains(together, outcome => outcome.ExitCode == 7);
        Assert.All(together, outcome => Assert.Equal("a b|--help|-1", outcome.Output));
        Assert.Equal(new Outcome(8, "a b|--help|-1", ""), Probe());
    }

    [Fact]
    public void TheExamplesDoWhatTheySay()
    {
        box.SmallMovie("a.tif");
        string Run(string recipe, params string[] more)
        {
            string name = Path.GetFileNameWithoutExtension(recipe);
            box.Run(["run", "a.tif", "-r", recipe, "-o", name, "--write", "events,labels", .. more]).Succeeded();
            return $"{name}/a/";
        }

        (int Y, int X)[] Places(string folder) =>
        [
            .. box.Column(folder + "events.csv", "y")
                .Select(int.Parse)
                .Zip(box.Column(folder + "events.csv", "x").Select(int.Parse)),
        ];

        string added = Run("examples/add-column.csx");
        var all = Places(added);
        Assert.All(all.Zip(box.Column(added + "events.csv", "from_centre_um")), pair =>
            Assert.Equal(0.16 * double.Hypot(pair.First.Y - 39.5, pair.First.X - 39.5), double.Parse(pair.Second), 1e-4));

        // Outlining may move a peak by a pixel or two.
        var kept = Places(Run("examples/inline-stage.csx", "--set", "AwayFromEdge.Margin=25px"));
        Assert.InRange(kept.Length, 1, all.Length - 1);
        Assert.All(kept, place => Assert.InRange(Math.Max(Math.Abs(place.Y - 39.5), Math.Abs(place.X - 39.5)), 0, 18));

        string swapped = Run("examples/swap-stage.csx");
        Assert.NotEmpty(Places(swapped));
        Assert.NotEqual(File.ReadAllBytes(box[added + "labels.tif"]), File.ReadAllBytes(box[swapped + "labels.tif"]));

        string sweep = box.Run("script", "examples/sweep.csx", "a.tif", "FalseDiscovery.MinStrength", "6", "9999")
            .Succeeded()
            .Output;
        Assert.Equal($"FalseDiscovery.MinStrength\tevents\n6\t{all.Length}\n9999\t0\n", sweep.ReplaceLineEndings("\n"));
    }
}
