using System.Runtime.InteropServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace AstroBeats.Engine.Tests.Plugins;

/// <summary>Compiles small plugins and their dependencies.</summary>
internal static class ToyAssembly
{
    public static readonly string Contract = typeof(IStage).Assembly.Location;

    private static readonly MetadataReference[] Framework =
    [
        .. new[] { "System.Private.CoreLib.dll", "System.Runtime.dll" }
            .Select(name => MetadataReference.CreateFromFile(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), name))),
    ];

    /// <summary>A plugin with one stage, whose ToString gives <paramref name="answer"/>, a C# expression.</summary>
    public static string Stage(
        string path, string stage, string answer = "\"\"", string members = "", params string[] references) => Compile(
        path,
        $$"""
        public class {{stage}} : AstroBeats.IStage
        {
            public void Run(AstroBeats.StageContext context) { }
            public override string ToString() => "" + {{answer}};
            {{members}}
        }
        """,
        [Contract, .. references]);

    public static string Compile(string path, string source, params string[] references)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path));
        var compilation = CSharpCompilation.Create(
            Path.GetFileNameWithoutExtension(path),
            [CSharpSyntaxTree.ParseText(source)],
            [.. Framework, .. references.Select(reference => MetadataReference.CreateFromImage(File.ReadAllBytes(reference)))],
            new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary));
        using FileStream file = File.Create(path);
        var result = compilation.Emit(file);
        Assert.True(result.Success, string.Join('\n', result.Diagnostics));
        return path;
    }

    public static string Version(string number) => $"[assembly: System.Reflection.AssemblyVersion(\"{number}\")]\n";

    public static string Answer(this PluginCatalog catalog, string stage) => catalog.Stage(stage).Create().ToString();
}
