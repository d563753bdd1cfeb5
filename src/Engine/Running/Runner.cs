namespace AstroBeats.Engine;

/// <summary>
/// The one runner behind every command, the console and scripts. It remembers its last run, so that the next one repeats
/// only the stages whose settings or inputs changed. Use it from one thread at a time.
/// </summary>
/// <param name="recording">The movie. The caller disposes it.</param>
/// <param name="threads">How many threads the stages may use; all the processors when null.</param>
internal sealed class Runner(Recording recording, int? threads = null)
{
    public const int LeastFrames = 3;

    private readonly ExcludedFrames? excluded =
        recording.Input.Excluded == FrameRanges.None ? null : new ExcludedFrames(recording.Movie, recording.Input);

    private List<StageExecution> previous = [];

    /// <param name="pipeline">The stages.</param>
    /// <param name="progress">Called from worker threads, often.</param>
    /// <param name="cancellation">Stops the run with an <see cref="OperationCanceledException"/>.</param>
    public Run Run(Pipeline pipeline, Action<RunProgress>? progress = null, CancellationToken cancellation = default)
    {
        pipeline.Validate();
        if (recording.Movie.Frames < LeastFrames)
        {
            throw new InputException(
                recording.Input.Path,
                $"It has {recording.Movie.Frames} frame(s), and finding a transient takes at least {LeastFrames}.",
                "Check the axes with `astrobeats info`; if each frame is a file, give the folder.");
        }

        return Execute(pipeline, progress, cancellation);
    }

    /// <summary>Runs stages without checking that they form a whole pipeline, starting from the given products.</summary>
    public Run Execute(Pipeline pipeline, Action<RunProgress>? progress, CancellationToken cancellation, params object[] given)
    {
        var products = new Dictionary<Type, object> { [typeof(Movie)] = excluded?.Movie ?? recording.Movie };
        if (excluded is not null)
        {
            products[typeof(Artefacts)] = excluded.Artefacts;
        }

        foreach (object product in given)
        {
            products[
                product switch
                {
                    SignalMap => typeof(SignalMap),
                    Residual => typeof(Residual),
                    _ => product.GetType(),
                }
            ] = product;
        }

        var executions = new List<StageExecution>();
        var ran = new List<string>();
        foreach (IStage stage in pipeline)
        {
            cancellation.ThrowIfCancellationRequested();
            if (Reads<Sites>(stage) && products.ContainsKey(typeof(Sites)))
            {
                // The sites' counts and rates are those of the events as they stand now.
                products[typeof(Sites)] = new Run(recording, pipeline.Recipe, executions, products, ran).Result.Sites!;
            }

            var execution = new StageExecution(
                stage,
                products,
                recording.Calibration,
                Math.Max(1, threads ?? Environment.ProcessorCount));
            if (previous.Find(execution.Repeats) is { } earlier)
            {
                execution = earlier;
            }
            else
            {
                var step = new RunProgress(execution.Descriptor.Name, executions.Count, pipeline.Count, 0);
                progress?.Invoke(step);
                execution.Execute(
                    progress is null ? null : fraction => progress(step with { Fraction = fraction }),
                    cancellation);
                excluded?.Enforce(execution);
                ran.Add(step.Stage);
            }

            executions.Add(execution);
            foreach (var (type, product) in execution.Outputs)
            {
                products[type] = product;
            }
        }

        previous = executions;
        return new Run(recording, pipeline.Recipe, executions, products, ran);
    }

    private static bool Reads<T>(IStage stage) =>
        StageDescriptor.Of(stage) is var does && does.Needs.Concat(does.Uses).Contains(typeof(T));
}
