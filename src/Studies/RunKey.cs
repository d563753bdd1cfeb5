using System.Globalization;
using System.Reflection;

namespace AstroBeats.Studies;

/// <summary>All that decides a result besides the movie's bytes, as digests named for what they cover.</summary>
internal static class RunKey
{
    /// <param name="pipeline">The stages, with their effective parameters.</param>
    /// <param name="recipe">The identity of the recipe's text, which covers any code of its own.</param>
    /// <param name="options">The part of each movie to read, and its scale.</param>
    /// <param name="plugins">The installed plugins. Only those that the run can use count.</param>
    public static Dictionary<string, string> Of(Pipeline pipeline, string recipe, RecordingOptions options, PluginCatalog plugins)
    {
        MovieSelection part = options.Selection;
        object?[] choices =
        [
            part.Channel, part.Position, part.Plane, part.Dataset, part.Axes, part.FirstFrame, part.EndFrame,
            options.PixelSize, options.FrameRate, options.Excluded,
        ];
        IEnumerable<string> files = pipeline.SelectMany(StageState.Files).Select(path => Digest.OfFile(path));
        Type[] host = [typeof(Result), typeof(MovieResult), typeof(Pipeline), typeof(RunKey)];
        Assembly[] program = [.. PluginLoadContext.Shared, .. Array.ConvertAll(host, type => type.Assembly)];
        return new()
        {
            ["program"] = Digest.Of(program.Select(Digest.Of)),
            ["recipe"] = recipe,
            ["parameters"] = Digest.Of(pipeline.SelectMany(Settings).Concat(files)),
            ["plugins"] = Digest.Of(UsedBy(pipeline, plugins).SelectMany(FilesOf).Select(path => Digest.OfFile(path)).Order()),
            ["options"] = Digest.Of(choices.Select(choice => Convert.ToString(choice, CultureInfo.InvariantCulture) ?? "")),
        };
    }

    /// <summary>
    /// The name of the first part of <paramref name="key"/> that <paramref name="other"/> lacks; null if it has them all.
    /// </summary>
    public static string? Difference(IReadOnlyDictionary<string, string> key, IReadOnlyDictionary<string, string> other) =>
        key.Keys.FirstOrDefault(part => other.GetValueOrDefault(part) != key[part]);

    /// <summary>A stage's name, then each parameter as <c>Name=value</c>.</summary>
    public static IEnumerable<string> Settings(IStage stage) =>
        StageDescriptor.Of(stage).Parameters.Select(p => $"{p.Name}={p.GetText(stage)}").Prepend(stage.GetType().Name);

    // A stage defined in a recipe may wrap a plugin's, and any reader may claim a movie.
    private static IEnumerable<Plugin> UsedBy(Pipeline pipeline, PluginCatalog plugins)
    {
        HashSet<string?> used =
        [
            .. pipeline.Select(stage => stage.GetType().Assembly)
                .SelectMany(assembly => assembly.GetReferencedAssemblies().Append(assembly.GetName())).Select(name => name.Name),
        ];
        return plugins.Plugins.Where(plugin => plugin.Readers.Count > 0 || used.Contains(plugin.Assembly.GetName().Name));
    }

    // A plugin with a folder of its own also depends on the libraries in it. Other files there may be its logs.
    private static IEnumerable<string> FilesOf(Plugin plugin) => Directory.Exists(plugin.Location)
        ? Directory.EnumerateFiles(plugin.Location, "*", SearchOption.AllDirectories)
            .Where(path => Path.GetExtension(path) is ".dll" or ".so" or ".dylib")
        : [plugin.Location];
}
