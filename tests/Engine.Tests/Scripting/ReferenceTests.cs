using System.IO.Compression;
using AstroBeats.Scripting;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace AstroBeats.Engine.Tests.Scripting;

public class ReferenceTests : Workshop
{
    private const string UsesOuter = "\nPipeline.Add(new Dbscan { Threshold = Outer.Level });";

    [Fact]
    public void ALibraryBringsItsNeighboursAndARebuiltOneIsNoticed()
    {
        const string Recipe = "#r \"lib/Outer.dll\"\n#r \"System.Xml.Linq\"" + UsesOuter;
        BuildLibraries("public static int Level => Inner.Level + 1;");
        Assert.Equal(
            ("42", "42", 1),
            (Value(Load(Recipe), "Dbscan.Threshold"), Value(Load(Recipe), "Dbscan.Threshold"), Compilations));

        // A constant is compiled into the recipe.
        BuildLibraries("public const int Level = 9;");
        Assert.Equal("9", Value(Load(Recipe), "Dbscan.Threshold"));
    }

    [SkippableFact]
    public void APackageBringsItsDependenciesAndIsRestoredOnce()
    {
        PrepareFeed();
        Folder.Write("packages.csx", "#r \"nuget: Outer, 1.2.0\"\n/*\n#r \"nuget: Absent, 1.0.0\"\n*/");
        const string Recipe = "#load \"packages.csx\"" + UsesOuter;
        Assert.Equal(
            ("42", "42", 1),
            (Value(Load(Recipe), "Dbscan.Threshold"), Value(Load(Recipe), "Dbscan.Threshold"), Compilations));
    }

    [SkippableFact]
    public void AVersionThatDoesNotExistIsNotReplacedByAnother()
    {
        PrepareFeed();
        ScriptDiagnostic error = Refusal("#r \"nuget: Inner, 1.2.0\"\n#r \"nuget: Outer, 1.1.0\"");
        Assert.Contains("Outer", error.Message);
        Assert.Equal(2, error.Line);
    }

    private void PrepareFeed()
    {
        Tools.Require("dotnet");
        BuildLibraries("public static int Level => Inner.Level + 1;");
        Directory.CreateDirectory(Folder["feed"]);
        foreach (var (name, needs) in new[] { ("Inner", ""),
            ("Outer", "<dependencies><dependency id='Inner' version='1.2.0'/></dependencies>") })
        {
            using ZipArchive package = ZipFile.Open(Folder[$"feed/{name}.1.2.0.nupkg"], ZipArchiveMode.Create);
            string about =
                $"<id>{name}</id><version>1.2.0</version><authors>Tests</authors><description>A test.</description>{needs}";
            package.CreateEntryFromFile(
                Folder.Write("nuspec", $"<package><metadata>{about}</metadata></package>"),
                $"{name}.nuspec");
            package.CreateEntryFromFile(Folder[$"lib/{name}.dll"], $"lib/net10.0/{name}.dll");
        }

        Folder.Write("nuget.config", """
            <configuration>
              <config><add key="globalPackagesFolder" value="restored" /></config>
              <packageSources><clear /><add key="local" value="feed" /></packageSources>
              <packageSourceMapping><clear /></packageSourceMapping>
            </configuration>
            """);
    }

    private void BuildLibraries(string outerMember)
    {
        void Build(string name, string member, params string[] references)
        {
            var compilation = CSharpCompilation.Create(
                name,
                [CSharpSyntaxTree.ParseText($"public static class {name} {{ {member} }}")],
                references.Append(typeof(object).Assembly.Location).Select(path => MetadataReference.CreateFromFile(path)),
                new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary));

            // A new file, since the old one is mapped into this process.
            File.Delete(Folder[$"lib/{name}.dll"]);
            Assert.True(compilation.Emit(Folder[$"lib/{name}.dll"]).Success);
        }

        Directory.CreateDirectory(Folder["lib"]);
        Build("Inner", "public static int Level => 41;");
        Build("Outer", outerMember, Folder["lib/Inner.dll"]);
    }
}
