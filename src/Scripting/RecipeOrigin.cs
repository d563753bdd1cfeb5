using System.Runtime.CompilerServices;
using AstroBeats.Engine;

namespace AstroBeats.Scripting;

/// <summary>The recipe behind a pipeline, and the stages as that recipe left them.</summary>
internal sealed record RecipeOrigin(ScriptSource Source, CompiledScript Script, Pipeline AsBuilt)
{
    // A pipeline and its clones share one Recipe string, which is made for them alone.
    private static readonly ConditionalWeakTable<string, RecipeOrigin> Known = [];

    /// <summary>Changes when the recipe or anything that it loads changes, but not when it is moved.</summary>
    public string Identity =>
        Digest.Of([Source.Text, .. Script.Dependencies.Select(file => file.Hash), .. Script.PackageFiles]);

    /// <summary>Null for a pipeline that no recipe built.</summary>
    public static RecipeOrigin? Of(Pipeline pipeline) => Known.TryGetValue(pipeline.Recipe, out RecipeOrigin? origin) ? origin : null;

    public static void Attach(Pipeline pipeline, ScriptSource source, CompiledScript script)
    {
        pipeline.Recipe = new string(RecipePaths.Label(source.Path).AsSpan());
        Known.Add(pipeline.Recipe, new RecipeOrigin(source, script, pipeline.Clone()));
    }
}
