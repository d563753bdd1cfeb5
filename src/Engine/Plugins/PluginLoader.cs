using System.Reflection;
using System.Runtime.InteropServices;

namespace AstroBeats.Engine;

/// <summary>Loads one plugin: a folder of assemblies, or a single assembly.</summary>
internal static class PluginLoader
{
    /// <exception cref="InvalidDataException">It is not a usable plugin; the message says why.</exception>
    public static Plugin Load(string path)
    {
        path = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        bool isFolder = Directory.Exists(path);
        try
        {
            string main = isFolder ? MainAssembly(path) : path;
            var context = new PluginLoadContext(main);
            Assembly assembly = context.LoadFromAssemblyPath(main);
            CheckReferences(assembly, context);
            Type[] types = [.. assembly.GetExportedTypes().Where(t => t is { IsClass: true, IsAbstract: false, IsGenericType: false })];
            Type[] stages = Array.FindAll(types, typeof(IStage).IsAssignableFrom);
            IMovieReader[] readers = [.. types.Where(typeof(IMovieReader).IsAssignableFrom).Select(Create).Cast<IMovieReader>()];
            if (stages.Length + readers.Length == 0)
            {
                throw new InvalidDataException("it has no public class that implements IStage or IMovieReader.");
            }

            foreach (Type stage in stages)
            {
                Create(stage);
                StageDescriptor.Of(stage);
            }

            string name = isFolder ? Path.GetFileName(path) : Path.GetFileNameWithoutExtension(path);
            return context.Plugin = new Plugin(name, assembly, stages, readers);
        }
        catch (BadImageFormatException exception)
        {
            throw new InvalidDataException("it is not a .NET assembly for this machine. Publish or copy it again.", exception);
        }
        catch (Exception exception) when (exception is not InvalidDataException)
        {
            // A stranger's constructors and attributes run here, so anything may be thrown.
            throw new InvalidDataException(exception.GetBaseException().Message.Trim(), exception);
        }
    }

    private static object Create(Type type) => type.GetConstructor(Type.EmptyTypes) is null
        ? throw new InvalidDataException($"{type.Name} has no public constructor without parameters. Add one, or make it internal.")
        : Activator.CreateInstance(type)!;

    private static string MainAssembly(string folder)
    {
        string name = Path.GetFileName(folder);
        string[] files = Directory.GetFiles(folder);
        string[] assemblies = Array.FindAll(files, file =>
            PluginCatalog.IsAssembly(file) && PluginLoadContext.FindShared(Path.GetFileNameWithoutExtension(file)) is null);
        string? Only(Predicate<string> rule) => Array.FindAll(assemblies, rule) is [string one] ? one : null;
        return Only(_ => true)
            ?? Only(file => files.Contains(Path.ChangeExtension(file, ".deps.json")))
            ?? Only(file => Path.GetFileNameWithoutExtension(file).Equals(name, StringComparison.OrdinalIgnoreCase))
            ?? Only(file => file.EndsWith($".{name}.dll", StringComparison.OrdinalIgnoreCase))
            ?? throw new InvalidDataException(assemblies.Length == 0
                ? "the folder holds no assembly. Fill it with `dotnet publish -o FOLDER`."
                : "it is not clear which assembly is the plugin. Name the folder after it.");
    }

    private static void CheckReferences(Assembly assembly, PluginLoadContext context)
    {
        foreach (AssemblyName reference in assembly.GetReferencedAssemblies())
        {
            if (PluginLoadContext.FindShared(reference.Name)?.GetName().Version is { } ours)
            {
                if (reference.Version is { } wanted && (wanted.Major, wanted.Minor).CompareTo((ours.Major, ours.Minor)) > 0)
                {
                    throw new InvalidDataException(
                        $"it was built for {reference.Name} {wanted.ToString(3)}, and this is {ours.ToString(3)}. " +
                        "Update AstroBeats, or build the plugin against this version.");
                }
            }
            else if (!File.Exists(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), reference.Name + ".dll"))
                && context.Locate(reference) is null)
            {
                throw new InvalidDataException($"it needs {reference.Name}.dll, which is missing. Copy all that `dotnet publish` makes.");
            }
        }
    }
}
