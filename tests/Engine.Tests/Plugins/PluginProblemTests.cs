namespace AstroBeats.Engine.Tests.Plugins;

/// <summary>Each bad plugin is named with its reason, and the good ones on either side of it still load.</summary>
public sealed class PluginProblemTests : IDisposable
{
    private const string Body = ": AstroBeats.IStage { public void Run(AstroBeats.StageContext context) { } }";

    private readonly TempFolder folder = new(), elsewhere = new();

    public PluginProblemTests()
    {
        ToyAssembly.Stage(folder["A/A.dll"], "First");
        ToyAssembly.Stage(folder["Z/Z.dll"], "Last");
    }

    private string Bad => folder["Bad/Bad.dll"];

    public void Dispose()
    {
        folder.Dispose();
        elsewhere.Dispose();
    }

    [Theory]
    [InlineData("Bad/Bad.dll", "Bad", "not a .NET assembly")]
    [InlineData("Bad.dll", "Bad.dll", "not a .NET assembly")]
    [InlineData("Bad/readme.txt", "Bad", "holds no assembly")]
    [InlineData("Bad.nupkg", "Bad.nupkg", "plugins install")]
    public void AFileThatIsNoAssembly(string file, string named, string reason)
    {
        folder.Write(file, "text");
        AssertSkipped(reason, named);
    }

    [Fact]
    public void ATruncatedAssembly()
    {
        File.WriteAllBytes(Bad, File.ReadAllBytes(ToyAssembly.Stage(Bad, "Bad"))[..700]);
        AssertSkipped("not a .NET assembly");
    }

    [Theory]
    [InlineData("public Bad() => throw new System.Exception(\"no licence\");", "creating Bad failed: no licence")]
    [InlineData("static Bad() => throw new System.Exception(\"no licence\");", "creating Bad failed: no licence")]
    [InlineData("public Bad(int size) { }", "Bad has no public constructor without parameters")]
    [InlineData("[AstroBeats.Parameter(\"Sizes.\")] public int[] Sizes { get; set; }", "Bad.Sizes cannot be a parameter")]
    public void AStageThatCannotBeUsed(string members, string reason)
    {
        ToyAssembly.Stage(Bad, "Bad", members: members);
        AssertSkipped(reason);
    }

    [Theory]
    [InlineData($"internal class Hidden {Body}", "no public class that implements IStage")]
    [InlineData(
        $"namespace One {{ public class Twin {Body} }} namespace Two {{ public class Twin {Body} }}",
        "two stages named Twin")]
    [InlineData($"public class FIRST {Body}", "duplicate of the stage FIRST in")]
    public void WrongClasses(string source, string reason)
    {
        ToyAssembly.Compile(Bad, source, ToyAssembly.Contract);
        AssertSkipped(reason);
    }

    [Fact]
    public void ASecondPluginOfTheSameName()
    {
        ToyAssembly.Stage(folder["Bad/A.dll"], "Other");
        AssertSkipped($"duplicate of the plugin A in {folder["A"]}");
    }

    [Fact]
    public void AMissingDependency()
    {
        string library = ToyAssembly.Compile(
            elsewhere["Library.dll"],
            "public static class Library { public static int Number; }");
        ToyAssembly.Stage(Bad, "Bad", "Library.Number", "", library);
        AssertSkipped("needs Library.dll");
    }

    [Fact]
    public void ADamagedManifest()
    {
        string library = ToyAssembly.Compile(
            folder["Bad/Library.dll"],
            "public static class Library { public static int Number; }");
        ToyAssembly.Stage(Bad, "Bad", "Library.Number", "", library);
        folder.Write("Bad/Bad.deps.json", "{ cut off");

        // The manifest is read only to choose among builds for several platforms.
        Assert.Empty(PluginCatalog.Load([folder.Path]).Problems);
        Directory.CreateDirectory(folder["Bad/runtimes"]);
        AssertSkipped("Bad.deps.json");
    }

    [Theory]
    [InlineData("99.0.0", "built for AstroBeats.Plugins.Abstractions 99.0.0")]
    [InlineData("1.99.0", "built for AstroBeats.Plugins.Abstractions 1.99.0")]
    [InlineData("0.9.0", "does not fit this version")]
    public void AnotherContract(string version, string reason)
    {
        string contract = ToyAssembly.Compile(
            elsewhere["AstroBeats.Plugins.Abstractions.dll"],
            ToyAssembly.Version(version) + "namespace AstroBeats { public interface IStage { void Go(); } }");
        ToyAssembly.Compile(Bad, "public class Bad : AstroBeats.IStage { public void Go() { } }", contract);
        AssertSkipped(reason);
    }

    [Fact]
    public void APluginPublishedIntoThePluginsFolderItselfHidesNoOther()
    {
        ToyAssembly.Stage(folder["Loose.dll"], "Loose");
        foreach (string name in new[] { "Loose", "A/A", "Z/Z" })
        {
            folder.Write(name + ".deps.json", "{}");
        }

        Assert.Equal(["Loose", "First", "Last"], PluginCatalog.Load([folder.Path]).Stages.Select(stage => stage.Name));
    }

    [Fact]
    public void AFolderGivenTwiceAndHiddenFilesAreNoProblem()
    {
        folder.Write(".incoming/Half.dll", "");
        folder.Write("._A.dll", "");

        var catalog = PluginCatalog.Load([folder.Path, folder.Path + "/", folder["missing"]]);

        Assert.Equal((2, 0), (catalog.Plugins.Count, catalog.Problems.Count));
    }

    private void AssertSkipped(string reason, string named = "Bad")
    {
        var catalog = PluginCatalog.Load([folder.Path]);
        PluginProblem problem = Assert.Single(catalog.Problems);
        Assert.Equal(folder[named], problem.Path);
        Assert.Contains(reason, problem.Reason);
        Assert.Equal(["First", "Last"], catalog.Stages.Select(stage => stage.Name));
    }
}
