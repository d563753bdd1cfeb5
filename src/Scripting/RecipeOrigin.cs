using AstroBeats.Engine;

namespace AstroBeats.Scripting;

/// <summary>The recipe behind a pipeline, and the stages as that recipe left them.</summary>
internal sealed record RecipeOrigin(ScriptSource Source, CompiledScript Script, Pipeline AsBuilt)
{
    /// <summary>Changes when the recipe or anything that it loads changes, but not when it is moved.</summary>
    public string Identity =>
        Digest.Of([Source.Text, .. Script.Dependencies.Select(file => file.Hash), .. Script.PackageFiles]);

    /// <summary>Null for a pipeline that no recipe built.</summary>
    public static RecipeOrigin? Of(Pipeline pipeline) => pipeline.Origin as RecipeOrigin;

    public static void Attach(Pipeline pipeline, ScriptSource source, CompiledScript script)
    {
        pipeline.Recipe = RecipePaths.Label(source.Path);
        pipeline.Origin = new RecipeOrigin(source, script, pipeline.Clone());
    }
}
