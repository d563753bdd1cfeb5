using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using AstroBeats.Engine;
using Microsoft.CodeAnalysis;

namespace AstroBeats.Scripting;

/// <summary>What every script can use without <c>#r</c> or <c>using</c>.</summary>
internal static class ScriptReferences
{
    private static readonly ConcurrentDictionary<string, PortableExecutableReference> Opened = new();

    // System.Diagnostics, which dotnet-script also imports, would make Trace ambiguous.
    private static readonly string[] StandardImports =
    [
        "System",
        "System.Collections.Generic",
        "System.Console",
        "System.IO",
        "System.Linq",
        "System.Text",
        "System.Threading.Tasks",
        "AstroBeats",
        "AstroBeats.Distance",
        "AstroBeats.Duration",
        "AstroBeats.Engine",
        "AstroBeats.Formats",
        "AstroBeats.Imaging",
        "AstroBeats.Scripting",
    ];

    /// <summary>The assemblies of .NET itself.</summary>
    public static IReadOnlyList<string> Framework { get; } = FindFramework();

    public static IEnumerable<string> Imports(PluginCatalog plugins) =>
        StandardImports.Union(
            plugins.Plugins.SelectMany(plugin => plugin.StageTypes).Select(type => type.Namespace).OfType<string>());

    public static IEnumerable<MetadataReference> For(PluginCatalog plugins) => Framework
        .Concat(ScriptGlobals.HostAssemblies.Concat(plugins.Plugins.Select(plugin => plugin.Assembly)).Select(a => a.Location))
        .Select(Open);

    /// <summary>An assembly that does not change while the program runs.</summary>
    public static PortableExecutableReference Open(string path) =>
        Opened.GetOrAdd(path, _ => MetadataReference.CreateFromFile(path));

    // In a self-contained installation the host's own packages share the runtime's folder, so names decide.
    private static string[] FindFramework()
    {
        string folder = Path.TrimEndingDirectorySeparator(RuntimeEnvironment.GetRuntimeDirectory());
        string[] trusted = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator);
        return Array.FindAll(trusted, path => Path.GetDirectoryName(path) == folder
            && Path.GetFileNameWithoutExtension(path) switch
            {
                "System.CommandLine" or "System.IO.Hashing" => false,
                "System" or "mscorlib" or "netstandard" or "Microsoft.CSharp" or "Microsoft.Win32.Primitives" => true,
                string name => name.StartsWith("System.", StringComparison.Ordinal),
            });
    }
}
