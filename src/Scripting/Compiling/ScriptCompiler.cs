using System.Text;
using AstroBeats.Engine;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Emit;

namespace AstroBeats.Scripting;

/// <summary>
/// Compiles scripts with Roslyn, each seeing what the earlier ones declared. Only this folder names Roslyn's types,
/// so a run from the cache never loads it.
/// </summary>
internal sealed class ScriptCompiler(PluginCatalog plugins, Type globals, CancellationToken cancellation)
{
    private CSharpCompilation? previous;
    private int count;

    public static CSharpParseOptions ParseOptions { get; } =
        new(LanguageVersion.Latest, DocumentationMode.None, SourceCodeKind.Script);

    /// <exception cref="RecipeException">The script does not compile.</exception>
    public CompiledScript Compile(ScriptSource source)
    {
        var dependencies = new List<ScriptDependency>();
        var options = new CSharpCompilationOptions(
            OutputKind.DynamicallyLinkedLibrary,
            scriptClassName: $"Submission#{count}",
            usings: previous is null ? ScriptReferences.Imports(plugins) : [],
            optimizationLevel: OptimizationLevel.Release,
            allowUnsafe: true,
            sourceReferenceResolver: new LoadResolver(source.Path, dependencies),
            metadataReferenceResolver: new AssemblyResolver(dependencies),
            assemblyIdentityComparer: DesktopAssemblyIdentityComparer.Default,
            nullableContextOptions: NullableContextOptions.Annotations);
        var compilation = CSharpCompilation.CreateScriptCompilation(
            $"Script{count}",
            Parse(source),
            previous is null ? ScriptReferences.For(plugins) : [],
            options,
            previous,
            typeof(object),
            globals);

        // A directive resolves to one assembly and a package may hold many, so packages are added beside the directives.
        PackageFiles packages = PackageRestore.Restore(PackageRequest.In(compilation.SyntaxTrees), source.Path, cancellation);
        compilation = compilation.AddReferences(packages.Compile.Select(path => MetadataReference.CreateFromFile(path)));

        using MemoryStream image = new();
        using MemoryStream symbols = new();
        var format = new EmitOptions(debugInformationFormat: DebugInformationFormat.PortablePdb);
        EmitResult emitted = compilation.Emit(image, symbols, options: format, cancellationToken: cancellation);
        if (!emitted.Success)
        {
            throw new RecipeException(CompileErrors.Explain(emitted.Diagnostics, compilation, source.Path, plugins));
        }

        previous = compilation;
        count = count + 1;
        return new CompiledScript(image.ToArray(), symbols.ToArray(), [.. dependencies.Distinct()], packages.Runtime);
    }

    // Roslyn emits nothing for a script of only comments and directives, so that gets an empty statement.
    private SyntaxTree Parse(ScriptSource source)
    {
        SyntaxTree ParseText(string text) =>
            CSharpSyntaxTree.ParseText(text, ParseOptions, source.Path, Encoding.UTF8, cancellation);
        SyntaxTree tree = ParseText(source.Text);
        return tree.GetCompilationUnitRoot(cancellation).Members.Count > 0 ? tree : ParseText(source.Text + "\n;");
    }
}
