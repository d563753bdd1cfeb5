using System.Reflection;
using AstroBeats.Engine;
using AstroBeats.Formats;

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
    public Pipeline LoadRecipe(string nameOrFile) => host.LoadRecipe(nameOrFile);
}
