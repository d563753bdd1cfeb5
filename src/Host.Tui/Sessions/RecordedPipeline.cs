namespace AstroBeats.Host.Tui;

/// <summary>Builds again the pipeline that made a saved result.</summary>
internal static class RecordedPipeline
{
    /// <summary>From the plugins alone where they have every stage; otherwise from the recipe that the record names.</summary>
    /// <exception cref="UsageException">Neither has the stages.</exception>
    public static Pipeline Of(RunRecord record, Recipes recipes)
    {
        var pipeline = new Pipeline { Recipe = record.Recipe };
        List<IStage> spare = [];
        bool InPlugins(StageRecord stage) =>
            recipes.Plugins.Stages.Any(known => known.Name == stage.Name && known.Plugin?.Name == stage.Plugin);
        if (!record.Stages.All(InPlugins))
        {
            pipeline = recipes.Load(record.Recipe);
            spare.AddRange(pipeline);
            pipeline.Stages.Clear();
        }

        foreach (StageRecord recorded in record.Stages)
        {
            IStage stage = spare.Find(other => other.GetType().Name == recorded.Name) ?? recipes.Plugins.Stage(recorded.Name).Create();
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
