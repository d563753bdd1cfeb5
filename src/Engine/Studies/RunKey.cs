namespace AstroBeats.Engine;

internal static class RunKey
{
    /// <summary>A stage's name, then each parameter as <c>Name=value</c>.</summary>
    public static IEnumerable<string> Settings(IStage stage) =>
        StageDescriptor.Of(stage).Parameters.Select(p => $"{p.Name}={p.GetText(stage)}").Prepend(stage.GetType().Name);
}
