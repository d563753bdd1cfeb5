using System.Text;
using AstroBeats.Engine;

namespace AstroBeats.Scripting;

/// <summary>
/// Writes a pipeline as a recipe that gives the same events. Plugins' stages are listed with all their parameters.
/// A pipeline that holds code of its recipe's own is written as that recipe, followed by what has changed since.
/// </summary>
internal static class RecipeWriter
{
    /// <summary>Saves the recipe, whole or not at all.</summary>
    /// <exception cref="UsageException">No recipe at that path can give this pipeline.</exception>
    public static void Write(Pipeline pipeline, string path, Recipes recipes, string comment = "")
    {
        string text = Text(pipeline, path, recipes, comment);
        DiskFile.Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(text)));
    }

    /// <summary>
    /// The recipe's text, with <c>#load</c> and <c>#r</c> lines that are right for a file at <paramref name="path"/>.
    /// </summary>
    public static string Text(Pipeline pipeline, string path, Recipes recipes, string comment = "")
    {
        if (pipeline.All(IsPlain) || RecipeOrigin.Of(pipeline) is not { } origin)
        {
            IEnumerable<string> stages = pipeline.Select(stage => $"Pipeline.Add({CSharpText.New(stage)});\n");
            return string.Join('\n', stages.Prepend(CSharpText.Comment(comment))).TrimStart();
        }

        string changes = string.Concat(PipelineChanges.Between(origin.AsBuilt, pipeline).Select(line => line + "\n"));
        string original = MovedScript.Text(origin, Path.GetFullPath(path)).TrimEnd();
        string text = $"{original}\n\n{CSharpText.Comment(comment)}{changes}".TrimEnd() + "\n";
        Verify(pipeline, text, path, recipes);
        return text;
    }

    // A plugin's stage whose parameters are all there is to it.
    private static bool IsPlain(IStage stage)
    {
        if (StageDescriptor.Of(stage) is not { Plugin: not null } descriptor
            || !descriptor.Plugin.StageTypes.Contains(descriptor.Type))
        {
            return false;
        }

        IStage rebuilt = descriptor.Create();
        foreach (ParameterDescriptor parameter in descriptor.Parameters)
        {
            descriptor.Type.GetProperty(parameter.Name)!.SetValue(rebuilt, parameter.GetValue(stage));
        }

        return StageState.AreEqual(stage, rebuilt);
    }

    // A recipe is a program: it may return early, or read something that has changed.
    private static void Verify(Pipeline pipeline, string text, string path, Recipes recipes)
    {
        const string Cause = "The pipeline cannot be saved as a recipe here, because the saved text would";
        const string Remedy = "Make the change in the recipe itself.";
        try
        {
            if (!recipes.LoadText(text, path).SelectMany(RunKey.Settings).SequenceEqual(pipeline.SelectMany(RunKey.Settings)))
            {
                throw new UsageException($"{Cause} build another pipeline. {Remedy}");
            }
        }
        catch (RecipeException exception)
        {
            throw new UsageException($"{Cause} fail: {exception.Diagnostics[0].Message} {Remedy}", exception);
        }
    }
}
