using System.Reflection;
using System.Runtime.InteropServices;

namespace AstroBeats.Engine;

/// <summary>Loads one plugin: a folder of assemblies, or a single assembly.</summary>
internal static class PluginLoader
{
    /// <exception cref="InvalidDataException">It is not a usable plugin; the message says why.</exception>
    public static Plugin Load(string path, bool inMemory = false)
    {
        path = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        try
        {
            string main =
                Directory.Exists(path) ? PluginFiles.MainAssembly(path)
                : PluginFiles.IsArchive(path)
                    ? throw new InvalidDataException("it is still packed. Use `astrobeats plugins install`.")
                : path;
            var context = new PluginLoadContext(main, inMemory);
            Assembly assembly = context.Open(main);
            foreach (AssemblyName reference in assembly.GetReferencedAssemblies())
            {
                CheckReference(reference, context);
            }

            Type[] types = Array.FindAll(
                assembly.GetExportedTypes(), t => t is { IsClass: true, IsAbstract: false, IsGenericType: false });
            Type[] stages = Array.FindAll(types, typeof(IStage).IsAssignableFrom);
            IMovieReader[] readers =
                Array.ConvertAll(Array.FindAll(types, typeof(IMovieReader).IsAssignableFrom), t => (IMovieReader)Create(t));
            if (stages.Length + readers.Length == 0)
            {
                throw new InvalidDataException("it has no public class that implements IStage or IMovieReader.");
            }

            CheckStages(stages);
            return context.Plugin = new Plugin(PluginFiles.NameOf(main), path, assembly, stages, readers);
        }
        catch (BadImageFormatException exception)
        {
            throw new InvalidDataException("it is not a .NET assembly for this machine. Publish or copy it again.", exception);
        }
        catch (Exception exception) when (exception is TypeLoadException or MissingMemberException)
        {
            throw new InvalidDataException($"it does not fit this version. Build it again. {exception.Message}", exception);
        }
        catch (Exception exception) when (exception is not InvalidDataException)
        {
            // A stranger's attributes and static constructors run here, so anything may be thrown.
            throw new InvalidDataException(exception.GetBaseException().Message.Trim().ReplaceLineEndings(" "), exception);
        }
    }

    private static void CheckStages(Type[] stages)
    {
        var names = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (Type stage in stages)
        {
            if (!names.Add(stage.Name))
            {
                throw new InvalidDataException($"it has two stages named {stage.Name}. Rename one.");
            }

            Create(stage);
            StageDescriptor.Of(stage);
        }
    }

    private static object Create(Type type)
    {
        try
        {
            return type.GetConstructor(Type.EmptyTypes) is null
                ? throw new InvalidDataException(
                    $"{type.Name} has no public constructor without parameters. Add one, or make it internal.")
                : Activator.CreateInstance(type)!;
        }
        catch (TargetInvocationException exception)
        {
            throw new InvalidDataException($"creating {type.Name} failed: {exception.GetBaseException().Message}", exception);
        }
    }

    private static void CheckReference(AssemblyName reference, PluginLoadContext context)
    {
        Version wanted = reference.Version ?? new Version();
        if (PluginLoadContext.FindShared(reference.Name)?.GetName().Version is { } ours)
        {
            if (new Version(wanted.Major, wanted.Minor) > new Version(ours.Major, ours.Minor))
            {
                throw new InvalidDataException(
                    $"it was built for {reference.Name} {wanted.ToString(3)}, and this is {ours.ToString(3)}. " +
                    "Update AstroBeats, or build the plugin against this version.");
            }
        }
        else if (reference.Name == "System.Runtime" && wanted.Major > Environment.Version.Major)
        {
            throw new InvalidDataException(
                $"it was built for .NET {wanted.Major}, and this is .NET {Environment.Version.Major}. " +
                $"Build it for net{Environment.Version.Major}.0.");
        }
        else if (!File.Exists(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), reference.Name + ".dll"))
            && context.Locate(reference) is null)
        {
            throw new InvalidDataException(
                $"it needs {reference.Name}.dll, which is missing. Include all that `dotnet publish` makes.");
        }
    }
}
