using System.Reflection;
using System.Runtime.InteropServices;
using System.Runtime.Loader;
using AstroBeats.Imaging;

namespace AstroBeats.Engine;

/// <summary>Gives a plugin its own managed and native dependencies, and the host's copy of the contract.</summary>
/// <param name="mainPath">The plugin's main assembly.</param>
/// <param name="inMemory">Reads assemblies whole, which is slower but leaves the files free to be moved.</param>
internal sealed class PluginLoadContext(string mainPath, bool inMemory)
    : AssemblyLoadContext(Path.GetFileNameWithoutExtension(mainPath))
{
    private static readonly string[] SharedNames = ["AstroBeats.Plugins.Abstractions", "AstroBeats.Imaging"];

    private readonly Lazy<AssemblyDependencyResolver> resolver = new(() => new AssemblyDependencyResolver(mainPath));
    private readonly string folder = Path.GetDirectoryName(mainPath)!;

    /// <summary>The assemblies whose types cross between host and plugin, and so must exist only once.</summary>
    public static IReadOnlyList<Assembly> Shared { get; } = new[] { typeof(IStage).Assembly, typeof(Simd).Assembly };

    public Plugin? Plugin { get; set; }

    private bool HasPlatformBuilds => Directory.Exists(Path.Combine(folder, "runtimes"));

    public static Assembly? FindShared(string? name) =>
        Array.IndexOf(SharedNames, name) is >= 0 and int index ? Shared[index] : null;

    /// <summary>The plugin's own copy of an assembly; null when it has none.</summary>
    public string? Locate(AssemblyName name)
    {
        string beside = Path.Combine(folder, name.Name + ".dll");
        string? found = File.Exists(beside) ? beside : null;

        // The resolver costs milliseconds, so it is not started for a plugin that has nothing for it to find.
        return name.CultureName is { Length: > 0 } || HasPlatformBuilds
            ? resolver.Value.ResolveAssemblyToPath(name) ?? found
            : found;
    }

    public Assembly Open(string path)
    {
        if (!inMemory)
        {
            return LoadFromAssemblyPath(path);
        }

        using FileStream stream = File.OpenRead(path);
        return LoadFromStream(stream);
    }

    protected override Assembly? Load(AssemblyName assemblyName) =>
        FindShared(assemblyName.Name) ?? (Locate(assemblyName) is { } path ? Open(path) : null);

    protected override nint LoadUnmanagedDll(string unmanagedDllName)
    {
        string? listed = HasPlatformBuilds ? resolver.Value.ResolveUnmanagedDllToPath(unmanagedDllName) : null;
        return (listed ?? FindNative(unmanagedDllName)) is { } path ? LoadUnmanagedDllFromPath(path) : 0;
    }

    // The resolver knows only the libraries that .deps.json lists, and a project's own are never listed.
    private string? FindNative(string name)
    {
        var (system, extension) =
            OperatingSystem.IsWindows() ? ("win", ".dll") : OperatingSystem.IsMacOS() ? ("osx", ".dylib") : ("linux", ".so");
        string portable = $"{system}-{RuntimeInformation.ProcessArchitecture.ToString().ToLowerInvariant()}";
        string[] folders = [$"runtimes/{RuntimeInformation.RuntimeIdentifier}/native", $"runtimes/{portable}/native", ""];
        string[] files = [name + extension, $"lib{name}{extension}", name];
        return folders.SelectMany(inner => files.Select(file => Path.Combine(folder, inner, file))).FirstOrDefault(File.Exists);
    }
}
