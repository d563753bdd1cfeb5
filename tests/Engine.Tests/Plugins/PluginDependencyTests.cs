using System.Runtime.InteropServices;
using System.Runtime.Loader;

namespace AstroBeats.Engine.Tests.Plugins;

public sealed class PluginDependencyTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void EachPluginGetsItsOwnVersionOfADependency()
    {
        ToyAssembly.Stage(folder["Old/Old.dll"], "Old", "Library.Number()", "", Library("Old/Library.dll", 1));
        ToyAssembly.Stage(folder["New/New.dll"], "New", "Library.Number()", "", Library("New/Library.dll", 2));

        PluginCatalog catalog = Load();

        Assert.Equal(("1", "2"), (catalog.Answer("Old"), catalog.Answer("New")));
        Assert.Equal(2, catalog.Plugins.Select(plugin => AssemblyLoadContext.GetLoadContext(plugin.Assembly)).Distinct().Count());
    }

    [Fact]
    public void APluginsOwnCopyIsUsedEvenWhereTheHostHasLoadedANewerOne()
    {
        string hosts = typeof(System.IO.Hashing.Crc32).Assembly.GetName().Name;
        ToyAssembly.Stage(folder["Toy/Toy.dll"], "Toy", "Library.Number()", "", Library($"Toy/{hosts}.dll", 3));

        Assert.Equal("3", Load().Answer("Toy"));
    }

    [Fact]
    public void ACopyOfTheContractIsIgnored()
    {
        ToyAssembly.Stage(folder["Toy/Toy.dll"], "Toy");
        ToyAssembly.Stage(folder["Loose.dll"], "Loose");
        foreach (string path in PluginLoadContext.Shared.Select(assembly => assembly.Location))
        {
            File.Copy(path, folder[$"Toy/{Path.GetFileName(path)}"]);
            File.Copy(path, folder[Path.GetFileName(path)]);
        }

        Assert.Equal(["Loose", "Toy"], Load().Stages.Select(stage => stage.Create().GetType().Name));
    }

    [SkippableTheory]
    [InlineData("libtoy.so", false)]
    [InlineData("runtimes/RID/native/libtoy.so", false)]
    [InlineData("runtimes/linux/native/libtoy.so", true)]
    public void ANativeLibraryIsFound(string place, bool isInManifest)
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "Needs Linux.");
        place = place.Replace("RID", RuntimeInformation.RuntimeIdentifier);
        ToyAssembly.Stage(folder["Toy/Toy.dll"], "Toy", "SystemNative_GetPid()",
            "[System.Runtime.InteropServices.DllImport(\"toy\")] static extern int SystemNative_GetPid();");
        string library = folder.Write($"Toy/{place}", "");
        File.Copy(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "libSystem.Native.so"), library, overwrite: true);
        if (isInManifest)
        {
            folder.Write("Toy/Toy.deps.json", $$"""
                {
                  "runtimeTarget": { "name": "net" },
                  "targets": { "net": { "Toy/1.0.0": {
                    "runtime": { "Toy.dll": {} },
                    "runtimeTargets": { "{{place}}": { "rid": "linux", "assetType": "native" } } } } },
                  "libraries": { "Toy/1.0.0": { "type": "project", "serviceable": false, "sha512": "" } }
                }
                """);
        }

        Assert.Equal($"{Environment.ProcessId}", Load().Answer("Toy"));
    }

    [Fact]
    public void TheAssemblyThatUsesTheContractIsThePluginWhateverItsFolderIsCalled()
    {
        ToyAssembly.Stage(
            folder["download (1)/Toy.dll"],
            "Spots",
            "Library.Number()",
            "",
            Library("download (1)/Library.dll", 4));
        folder.Write("download (1)/native.dll", "not managed");

        PluginCatalog catalog = Load();

        Assert.Equal(("Toy", "4"), (Assert.Single(catalog.Plugins).Name, catalog.Answer("spots")));
    }

    [Fact]
    public void APluginMayHoldOnlyAMovieReader()
    {
        const string Source = """
            public class RawReader : AstroBeats.IMovieReader
            {
                public bool CanRead(string path, System.ReadOnlySpan<byte> header) => header[0] == 42;
                public AstroBeats.MovieFile Open(string path, AstroBeats.MovieSelection selection) => null;
            }
            """;
        ToyAssembly.Compile(folder["Raw/Raw.dll"], Source, ToyAssembly.Contract);

        Assert.True(Assert.Single(Load().Readers).CanRead("movie.raw", [42]));
    }

    private string Library(string path, int number) =>
        ToyAssembly.Compile(
            folder[path],
            ToyAssembly.Version($"{number}.0.0") + $"public static class Library {{ public static int Number() => {number}; }}");

    private PluginCatalog Load()
    {
        var catalog = PluginCatalog.Load([folder.Path]);
        Assert.Empty(catalog.Problems);
        return catalog;
    }
}
