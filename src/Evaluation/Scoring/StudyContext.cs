using AstroBeats.Engine;

namespace AstroBeats.Evaluation;

/// <summary>How a study of several movies runs and scores them, and whom it tells.</summary>
internal sealed record StudyContext
{
    public int Threads { get; init; } = Environment.ProcessorCount;

    public Tolerance Tolerance { get; init; } = new();

    /// <summary>Hears what is being done, and how much of it is done, from 0 to 1.</summary>
    public Action<string, double>? Progress { get; init; }

    public Action<string>? Warn { get; init; }

    public CancellationToken Cancellation { get; init; }

    /// <summary>Runs a pipeline as step <paramref name="index"/> of <paramref name="count"/>.</summary>
    public Run Run(Runner runner, Pipeline pipeline, string step, int index, int count) =>
        runner.Run(
            pipeline,
            stage => Progress?.Invoke(step, (index + ((stage.Index + stage.Fraction) / stage.Count)) / count),
            Cancellation);

    /// <summary>Reads a movie's truth, and passes on the warnings of both.</summary>
    public GroundTruth TruthOf(AnnotatedMovie movie, Recording recording)
    {
        GroundTruth truth = movie.ReadTruth(recording);
        foreach (string warning in recording.Warnings.Select(warning => $"{movie.Name}: {warning}").Concat(truth.Warnings))
        {
            Warn?.Invoke(warning);
        }

        return truth;
    }
}
