using System.Reflection;
using System.Runtime.Loader;
using AstroBeats.Imaging;

namespace AstroBeats.Engine;

/// <summary>Gives a plugin its own managed and native dependencies, and the host's copy of the contract.</summary>
internal sealed class PluginLoadContext(string mainPath) : AssemblyLoadContext(Path.GetFileNameWithoutExtension(mainPath))
{
    private readonly Lazy<AssemblyDependencyResolver> resolver = new(() => new AssemblyDependencyResolver(mainPath));

    /// <summary>The assemblies whose types cross between host and plugin, and so must exist only once.</summary>
    public static IReadOnlyList<Assembly> Shared { get; } = [typeof(IStage).Assembly, typeof(Simd).Assembly];

    public Plugin? Plugin { get; set; }

    public static Assembly? FindShared(string? name) => Shared.FirstOrDefault(assembly => assembly.GetName().Name == name);

    /// <summary>The plugin's own copy of an assembly; null when it has none.</summary>
    public string? Locate(AssemblyName name)
    {
        string folder = Path.GetDirectoryName(mainPath)!, beside = Path.Combine(folder, name.Name + ".dll");
        bool exists = File.Exists(beside);

        // The resolver costs milliseconds, so it is not started for a plugin that has nothing for it to find.
        return exists || name.CultureName is { Length: > 0 } || Directory.Exists(Path.Combine(folder, "runtimes"))
            ? resolver.Value.ResolveAssemblyToPath(name) ?? (exists ? beside : null)
            : null;
    }

    protected override Assembly? Load(AssemblyName assemblyName) =>
        FindShared(assemblyName.Name) ?? (Locate(assemblyName) is { } path ? LoadFromAssemblyPath(path) : null);

    protected override nint LoadUnmanagedDll(string unmanagedDllName) =>
        resolver.Value.ResolveUnmanagedDllToPath(unmanagedDllName) is { } path ? LoadUnmanagedDllFromPath(path) : 0;
}
