using System.Runtime.CompilerServices;
using AstroBeats.Engine;

namespace AstroBeats.Scripting;

/// <summary>Turns recipes into pipelines and runs scripts, compiling only what the cache lacks.</summary>
/// <param name="plugins">The stages that scripts can name.</param>
/// <param name="cacheFolder">Where compiled scripts are kept; the user's cache when null.</param>
internal sealed class Recipes(PluginCatalog plugins, string? cacheFolder = null)
{
    public const string Default = "default";

    private readonly ScriptCache cache = new(cacheFolder ?? Path.Combine(Installation.Cache, "recipes"));

    public PluginCatalog Plugins => plugins;

    /// <summary>
    /// Hears when a script has to be compiled, which takes a second or two, and when the cache cannot be written.
    /// </summary>
    public Action<string>? Notify { get; init; }

    public CancellationToken Cancellation { get; init; }

    /// <summary>The pipeline of a shipped recipe's name or a file. It is not validated, since settings may follow.</summary>
    /// <exception cref="UsageException">There is no such recipe.</exception>
    /// <exception cref="RecipeException">It does not compile, or throws.</exception>
    public Pipeline Load(string nameOrFile = Default) => Load(ScriptSource.Read(RecipePaths.Find(nameOrFile)));

    /// <summary>
    /// The pipeline of text in memory. <paramref name="path"/> names it in errors and anchors its <c>#load</c> lines.
    /// </summary>
    /// <exception cref="RecipeException">It does not compile, or throws.</exception>
    public Pipeline LoadText(string text, string path = "recipe.csx") => Load(new ScriptSource(Path.GetFullPath(path), text));

    /// <summary>Runs a free-form script and gives the value that it returns. What the script throws is passed on.</summary>
    public object? Run(ScriptSource source, ScriptGlobals globals) => Run(Compile(source), globals);

    private Pipeline Load(ScriptSource source)
    {
        CompiledScript script = Compile(source);
        using var host = new ScriptHost(this);
        var globals = new ScriptGlobals(host);
        try
        {
            Run(script, globals);
        }
        catch (Exception exception) when (exception is not (OperationCanceledException or RecipeException))
        {
            throw new RecipeException([ScriptErrors.Locate(exception) ?? new(source.Path, 0, 0, exception.Message)], exception);
        }

        RecipeOrigin.Attach(globals.Pipeline, source, script);
        return globals.Pipeline;
    }

    private object? Run(CompiledScript script, ScriptGlobals globals) =>
        new ScriptLoadContext(plugins).Run(script, [globals, null]);

    private CompiledScript Compile(ScriptSource source)
    {
        // A module's id changes with its code, so a rebuilt plugin counts even when its version number stays.
        IEnumerable<string> code =
            ScriptGlobals.HostAssemblies.Concat(plugins.Plugins.Select(plugin => plugin.Assembly)).Select(Digest.Of);
        string key = Digest.Of([Environment.Version.ToString(), source.Path, source.Text, .. code]);
        if (cache.Find(key) is { } cached)
        {
            return cached;
        }

        Notify?.Invoke($"Compiling {Path.GetFileName(source.Path)}; later runs will reuse it.");
        CompiledScript script = CompileAfresh(source);
        if (!cache.TryStore(key, script))
        {
            Notify?.Invoke(
                $"The cache {cache.Folder} cannot be written, so every run compiles. Set ASTROBEATS_HOME to a writable folder.");
        }

        return script;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private CompiledScript CompileAfresh(ScriptSource source) =>
        new ScriptCompiler(plugins, typeof(ScriptGlobals), Cancellation).Compile(source);
}
