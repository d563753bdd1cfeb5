using AstroBeats.Engine;

namespace AstroBeats.Cli.Tests;

public sealed class ShippedStageTests
{
    private static readonly PluginCatalog Shipped = PluginCatalog.Load([Installation.ShippedPlugins]);

    public static TheoryData<string> Stages => [.. Shipped.Stages.Select(stage => stage.Name)];

    [Fact]
    public void EveryPluginProjectButUNetIsShippedAndLoads()
    {
        IEnumerable<string> projects = Directory.GetDirectories(Repository.PathTo("src/Plugins"))
            .SelectMany(folder => Directory.GetFiles(folder, "*.csproj")).Select(Path.GetFileNameWithoutExtension);

        Assert.Empty(Shipped.Problems);
        Assert.Equal(projects.Except(["UNet"]).Order(), Shipped.Plugins.Select(plugin => plugin.Name).Order());
    }

    [Theory]
    [MemberData(nameof(Stages))]
    public void Conforms(string stage)
    {
        RuleOutcome[] failures =
        [
            .. Conformance
                .Check(Shipped.Stage(stage).Create(), [.. Shipped.Stages.Select(other => other.Create())])
                .Where(verdict => verdict.Failure is not null),
        ];

        Assert.True(failures.Length == 0, string.Join<RuleOutcome>('\n', failures));
    }

    [Fact]
    public void TheParameterReferenceIsCurrent()
    {
        using var box = new Sandbox();

        Assert.True(
            File.ReadAllText(Repository.PathTo("docs/parameters.md")) == box.Run("plugins", "--markdown").Succeeded().Output,
            "Run: dotnet run --project src/Host.Cli -- plugins --markdown > docs/parameters.md");
    }
}
