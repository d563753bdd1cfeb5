using AstroBeats.Engine;

namespace AstroBeats.Testing;

/// <summary>What a stage made and said in <see cref="StageTest.Run"/>.</summary>
public sealed class StageOutput
{
    private readonly StageExecution execution;

    internal StageOutput(StageExecution execution) => this.execution = execution;

    /// <summary>Its messages to the user.</summary>
    public IReadOnlyList<string> Warnings => execution.Warnings;

    /// <summary>The figures that it added to the movie's summary.</summary>
    public IReadOnlyDictionary<string, double> Summary => execution.Summary;

    /// <summary>How many candidates it discarded, by reason.</summary>
    public IReadOnlyDictionary<string, int> Rejections => execution.RejectionCounts;

    /// <summary>A product that the stage makes.</summary>
    public T Get<T>()
        where T : class => (T?)execution.Outputs.GetValueOrDefault(typeof(T))
        ?? throw new InvalidOperationException($"{execution.Descriptor.Name} does not make {typeof(T).Name}.");
}
