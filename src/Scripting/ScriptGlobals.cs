using System.Reflection;
using AstroBeats.Engine;

namespace AstroBeats.Scripting;

/// <summary>The names that every recipe and script can use without declaring them.</summary>
public class ScriptGlobals
{
    private readonly ScriptHost host;

    internal ScriptGlobals(ScriptHost host) => this.host = host;

    /// <summary>The pipeline that a recipe builds. It starts empty; <c>#load "default.csx"</c> fills it.</summary>
    public Pipeline Pipeline { get; internal set; } = new();

    /// <summary>What follows the script's name on the command line. Empty in a recipe.</summary>
    public IList<string> Args => host.Args;

    /// <summary>The assemblies whose public types scripts see.</summary>
    internal static IReadOnlyList<Assembly> HostAssemblies { get; } =
        [.. PluginLoadContext.Shared, typeof(Result).Assembly, typeof(Pipeline).Assembly, typeof(ScriptGlobals).Assembly];

    /// <summary>A new pipeline from a shipped recipe's name or a .csx file, as <c>--recipe</c> takes them.</summary>
    public Pipeline LoadRecipe(string nameOrFile) => host.Recipes.Load(nameOrFile);

    /// <summary>Opens a movie. It stays open until it is disposed or the script ends.</summary>
    /// <param name="path">A file, a folder or a pattern, as <c>run</c> takes them.</param>
    /// <param name="selection">The channel, frames and so on to read.</param>
    /// <param name="pixelSize">Micrometres a pixel, in place of the file's.</param>
    /// <param name="frameRate">Frames a second, in place of the file's.</param>
    public OpenedMovie OpenMovie(
        string path,
        MovieSelection? selection = null,
        double? pixelSize = null,
        double? frameRate = null) =>
        host.Open(
            path,
            new RecordingOptions
            {
                Selection = selection ?? new(),
                PixelSize = pixelSize,
                FrameRate = frameRate,
            });

    /// <summary>Reads a result folder, with its review applied.</summary>
    public Result ReadResult(string folder)
    {
        MovieResult result = host.Give(() => ResultReader.Read(folder), read => read);
        foreach (string caution in result.Record.Cautions)
        {
            host.Warn($"{folder}: {caution}");
        }

        return result;
    }
}
