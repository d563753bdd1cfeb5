namespace AstroBeats.Engine;

/// <summary>Builds again the pipeline that made a saved result.</summary>
internal static class RecordedPipeline
{
    /// <summary>From the plugins alone where they have every stage; otherwise from the recipe that the record names.</summary>
    /// <param name="record">The result's record.</param>
    /// <param name="plugins">The installed plugins.</param>
    /// <param name="loadRecipe">Runs a recipe; null where a file that a result names must not be run.</param>
    /// <exception cref="UsageException">Neither has the stages.</exception>
    public static Pipeline Of(RunRecord record, PluginCatalog plugins, Func<string, Pipeline>? loadRecipe)
    {
        var pipeline = new Pipeline { Recipe = record.Recipe };
        List<IStage> spare = [];
        bool InPlugins(StageRecord stage) =>
            plugins.Stages.Any(known => known.Name == stage.Name && known.Plugin?.Name == stage.Plugin);
        if (record.Stages.FirstOrDefault(stage => !InPlugins(stage)) is { } own)
        {
            pipeline = loadRecipe?.Invoke(record.Recipe)
                ?? throw new UsageException($"No installed plugin has its stage {own.Name}.");
            spare.AddRange(pipeline);
            pipeline.Stages.Clear();
        }

        foreach (StageRecord recorded in record.Stages)
        {
            IStage stage = spare.Find(other => other.GetType().Name == recorded.Name) ?? plugins.Stage(recorded.Name).Create();
            spare.Remove(stage);
            foreach (var (name, value) in recorded.Parameters)
            {
                StageDescriptor.Of(stage).Parameter(name).SetText(stage, value);
            }

            pipeline.Add(stage);
        }

        return pipeline;
    }
}
