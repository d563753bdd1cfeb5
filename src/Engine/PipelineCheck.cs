namespace AstroBeats.Engine;

/// <summary>Refuses a pipeline that cannot work, before any frame is read.</summary>
internal static class PipelineCheck
{
    /// <exception cref="UsageException">A value is out of range, a product is missing, or no stage makes events.</exception>
    public static void Validate(this Pipeline pipeline)
    {
        var made = new HashSet<Type> { typeof(Movie) };
        foreach (IStage stage in pipeline)
        {
            var descriptor = StageDescriptor.Of(stage);
            foreach (ParameterDescriptor parameter in descriptor.Parameters)
            {
                parameter.Check(parameter.GetValue(stage));
            }

            if (descriptor.Needs.FirstOrDefault(product => !made.Contains(product)) is { } missing)
            {
                StageDescriptor? later = pipeline.Select(StageDescriptor.Of)
                    .FirstOrDefault(other => other.Makes.Contains(missing) && !other.Needs.Contains(missing));
                string remedy = later is null
                    ? "Add a stage that makes it; `astrobeats plugins` lists them."
                    : $"Move {later.Name} before it.";
                throw new UsageException($"{descriptor.Name} needs {missing.Name}, which no earlier stage makes. {remedy}");
            }

            made.UnionWith(descriptor.Makes);
        }

        if (!made.Contains(typeof(Events)))
        {
            throw new UsageException(
                pipeline.Count == 0
                    ? "The pipeline is empty. Start the recipe with #load \"default.csx\", or add stages with Pipeline.Add."
                    : "No stage of the pipeline makes Events. End it with a segmentation stage, such as ApertureSegmentation.");
        }
    }
}
