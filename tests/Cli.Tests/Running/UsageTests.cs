using AstroBeats.Engine;
using AstroBeats.Host.Cli;

namespace AstroBeats.Cli.Tests.Running;

public sealed class UsageTests : IDisposable
{
    private readonly Sandbox box = new();

    public void Dispose() => box.Dispose();

    [Fact]
    public void HelpAndVersionGoToStandardOutput()
    {
        string help = box.Run().Succeeded().Output;
        Assert.All(["run", "script", "submit", "--version"], word => Assert.Contains(word, help));
        Assert.Contains("--frame-rate", box.Run("run", "--help").Succeeded().Output);
        Assert.Equal(Installation.Version, box.Run("--version").Succeeded().Output.Trim());
    }

    [Fact]
    public void AnOptionsNameMeansOneTypeOnEveryCommandAndEachIsDescribed()
    {
        var options = CommandTree.Whole()
            .Subcommands.SelectMany(command => command.Options)
            .Where(option => !option.Hidden)
            .ToList();
        Assert.All(options, option => Assert.NotEmpty(option.Description));

        // An option may be repeatable on one command only, as the recipes of compare are.
        static Type ValueOf(Type type) => type.GetElementType() ?? Nullable.GetUnderlyingType(type) ?? type;
        Assert.All(options.GroupBy(option => option.Name), same =>
            Assert.Single(same.DistinctBy(option => ValueOf(option.ValueType))));
    }

    [Theory]
    [InlineData("scirpt a.csx", "Did you mean 'script'?")]
    [InlineData("run", "MOVIE is missing")]
    [InlineData("run a.tif --thread 2", "Did you mean '--threads'?")]
    [InlineData("run a.tif --threads two", "--threads cannot be 'two'")]
    [InlineData("run a.tif --threads 0", "at least 1")]
    [InlineData("run a.tif --channel -1", "at least 0")]
    [InlineData("run a.tif --pixel-size 0,16", "point for decimals")]
    [InlineData("run a.tif --frame-rate NaN", "above 0")]
    [InlineData("run a.tif --frames 9:3", "START:END")]
    [InlineData("run a.tif --write events,lables", "Did you mean 'labels'?")]
    [InlineData("run a.tif -r papre", "Did you mean 'paper'?")]
    [InlineData("run a.tif --set Dbscan.Threshold", "Stage.Parameter=VALUE")]
    [InlineData("run a.tif --set Dbscan.Treshold=4", "Did you mean 'Threshold'?")]
    [InlineData("run a.tif --plugins nowhere", "nowhere")]
    [InlineData("script absent.csx", "does not exist")]
    [InlineData("submit", "Give the movies")]
    [InlineData("submit --status", "No study has been submitted")]
    [InlineData("submit --resubmit -r paper", "those that were submitted")]
    [InlineData("submit a.tif --sbatch --array=1-2", "submit decides that")]
    public void WrongUsageGetsOneLineOfAdviceAndExitCodeTwo(string line, string advice)
    {
        box.Environment["PATH"] = box.Folder;
        Outcome outcome = box.Run(line.Split(' ')).Exits(2, advice);
        Assert.Equal("", outcome.Output);
        Assert.DoesNotContain("   at ", outcome.Error);
        Assert.Empty(Directory.GetFileSystemEntries(box.Folder));
    }

    [Fact]
    public void AStackTraceNeedsVerbose()
    {
        Assert.DoesNotContain("   at ", box.Run("run", "absent.tif").Exits(1, "absent.tif").Error);
        box.Run("run", "absent.tif", "--verbose").Exits(1, "   at ");
    }
}
