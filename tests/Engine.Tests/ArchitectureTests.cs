using System.Xml.Linq;

namespace AstroBeats.Engine.Tests;

/// <summary>References point one way, as docs/architecture.md draws them.</summary>
public class ArchitectureTests
{
    private static readonly string[][] Layers =
    [
        ["Plugins.Abstractions"], ["Imaging"], ["Formats"], ["Results"], ["Engine", "Reports"],
        ["Experiments", "Simulation", "Studies", "Testing", "Training"], ["Evaluation", "Scripting"], ["Host.Tui"], ["Host.Cli"],
    ];

    [Fact]
    public void EachProjectReferencesOnlyLowerLayers()
    {
        string[] projects = [.. Directory.GetDirectories(Repository.PathTo("src"))
            .SelectMany(folder => Directory.GetFiles(folder, "*.csproj"))];
        Assert.Equal(Layers.SelectMany(layer => layer).Order(), projects.Select(NameOf).Order());
        static int LayerOf(string name) => Array.FindIndex(Layers, layer => layer.Contains(name));
        Assert.All(projects, project =>
            Assert.All(References(project), other => Assert.InRange(LayerOf(other), 0, LayerOf(NameOf(project)) - 1)));
    }

    [Fact]
    public void PluginsSeeOnlyTheContractAndImaging()
    {
        string folder = Repository.PathTo("src/Plugins");
        string[] plugins = [.. Directory.GetDirectories(folder).SelectMany(plugin => Directory.GetFiles(plugin, "*.csproj"))];
        Assert.NotEmpty(plugins);
        Assert.Equal(["Imaging", "Plugins.Abstractions"],
            plugins.Append(Path.Combine(folder, "Directory.Build.props")).SelectMany(References).Distinct().Order());
    }

    [Fact]
    public void TheContractAndImagingDependOnTheRuntimeAlone()
    {
        string runtime = System.Runtime.InteropServices.RuntimeEnvironment.GetRuntimeDirectory();
        IEnumerable<string> Foreign(Type type) =>
            type.Assembly.GetReferencedAssemblies().Select(name => name.Name)
                .Where(name => !File.Exists(Path.Combine(runtime, name + ".dll")));
        Assert.Empty(Foreign(typeof(IStage)));
        Assert.Equal(["AstroBeats.Plugins.Abstractions"], Foreign(typeof(Imaging.Simd)));
    }

    private static string NameOf(string project) => Path.GetFileNameWithoutExtension(project.Replace('\\', '/'));

    private static IEnumerable<string> References(string project) =>
        XDocument.Load(project)
            .Descendants("ProjectReference")
            .Select(reference => NameOf((string)reference.Attribute("Include")));
}
