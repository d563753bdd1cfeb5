using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;

namespace AstroBeats.Engine;

/// <summary>
/// Tells from the files alone what is a plugin, which of its assemblies is the main one, and what it is called.
/// </summary>
internal static class PluginFiles
{
    private const string Prefix = "AstroBeats.Plugins.";
    private const string Manifest = ".deps.json";

    public static bool IsHidden(string path) => Path.GetFileName(path).StartsWith('.');

    public static bool IsArchive(string path) => HasExtension(path, ".zip") || HasExtension(path, ".nupkg");

    /// <summary>Whether the file is an assembly other than a copy of the contract.</summary>
    public static bool IsOwnAssembly(string path) =>
        HasExtension(path, ".dll") && PluginLoadContext.FindShared(Path.GetFileNameWithoutExtension(path)) is null;

    /// <summary>The main assembly's file name, less the prefix of the shipped plugins. It never starts with a dot.</summary>
    public static string NameOf(string mainAssembly)
    {
        string name = Path.GetFileNameWithoutExtension(mainAssembly);
        return name.StartsWith(Prefix, StringComparison.Ordinal) && name.Length > Prefix.Length && name[Prefix.Length] != '.'
            ? name[Prefix.Length..]
            : name;
    }

    /// <summary>The plugins in a folder, which may also be one published plugin itself.</summary>
    public static IEnumerable<string> In(string folder)
    {
        string[] entries = Directory.GetFileSystemEntries(folder);
        Array.Sort(entries, StringComparer.Ordinal);
        if (Array.Find(entries, entry => HasExtension(entry, Manifest)) is not { } manifest)
        {
            return Array.FindAll(
                entries, entry => Directory.Exists(entry) ? !IsHidden(entry) : IsOwnAssembly(entry) || IsArchive(entry));
        }

        // A plugin that was published straight into the plugins folder must not hide its neighbours.
        bool IsNeighbour(string entry) => Directory.Exists(entry) && !IsHidden(entry)
            && Directory.GetFiles(entry, "*" + Manifest).Any(other => Path.GetFileName(other) != Path.GetFileName(manifest));
        return [folder, .. entries.Where(IsNeighbour)];
    }

    /// <exception cref="InvalidDataException">The folder holds no assembly, or several that could be the plugin.</exception>
    public static string MainAssembly(string folder)
    {
        string name = Path.GetFileName(folder);
        string[] assemblies = Array.FindAll(Directory.GetFiles(folder), IsOwnAssembly);
        string? Only(Predicate<string> rule) => Array.FindAll(assemblies, rule) is [string one] ? one : null;
        return Only(_ => true)
            ?? Only(file => File.Exists(Path.ChangeExtension(file, Manifest)))
            ?? Only(file => HasName(file, name))
            ?? Only(ReferencesContract)
            ?? throw new InvalidDataException(
                assemblies.Length == 0
                    ? "the folder holds no assembly. Fill it with `dotnet publish -o FOLDER`."
                    : "it is not clear which assembly is the plugin. Publish each plugin into an empty folder of its own.");
    }

    /// <summary>Whether the assembly is called <paramref name="name"/>, with or without the shipped plugins' prefix.</summary>
    public static bool HasName(string assembly, string name) => NameOf(assembly).Equals(name, StringComparison.OrdinalIgnoreCase)
        || Path.GetFileNameWithoutExtension(assembly).Equals(name, StringComparison.OrdinalIgnoreCase);

    private static bool HasExtension(string path, string extension) =>
        path.EndsWith(extension, StringComparison.OrdinalIgnoreCase) && !IsHidden(path);

    private static bool ReferencesContract(string file)
    {
        try
        {
            using var image = new PEReader(File.OpenRead(file));
            return image.HasMetadata
                && image.GetMetadataReader() is var metadata
                && metadata.AssemblyReferences.Any(handle =>
                    PluginLoadContext.FindShared(metadata.GetString(metadata.GetAssemblyReference(handle).Name)) is not null);
        }
        catch (BadImageFormatException)
        {
            return false;
        }
    }
}
