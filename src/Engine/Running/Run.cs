using AstroBeats.Formats;

namespace AstroBeats.Engine;

/// <summary>A finished run: its result, and the products behind it for as long as the recording stays open.</summary>
internal sealed class Run
{
    private readonly IReadOnlyList<StageExecution> executions;
    private readonly IReadOnlyDictionary<Type, object> products;
    private readonly OriginalCoordinates original;

    public Run(
        Recording recording,
        string recipe,
        IReadOnlyList<StageExecution> executions,
        IReadOnlyDictionary<Type, object> products,
        IReadOnlyList<string> stagesRun)
    {
        (Recording, this.executions, this.products, StagesRun) = (recording, executions, products, stagesRun);
        original = new OriginalCoordinates(recording.Movie, Find<Drift>());
        Events events = original.Restore(Find<Events>() ?? new Events([]));
        ActionPotentials spikes = Find<ActionPotentials>() ?? new ActionPotentials([]);
        var record = new RunRecord(
            Installation.Version,
            recording.Input,
            recording.Scale,
            recipe,
            [.. executions.Select(execution => execution.ToRecord())],
            Summarize(events, spikes),
            [.. recording.Warnings.Concat(executions.SelectMany(execution => execution.Warnings)).Distinct()]);
        Result = new MovieResult(events, spikes, record) { Dendrites = Find<DendriteMask>(), Sites = Find<Sites>(), Drift = Find<Drift>() };
    }

    public Recording Recording { get; }

    public MovieResult Result { get; }

    /// <summary>The stages that were computed; the others were reused from the runner's last run.</summary>
    public IReadOnlyList<string> StagesRun { get; }

    /// <summary>What the stages discarded, in the original movie's coordinates.</summary>
    public IEnumerable<Rejection> Rejections =>
        executions.SelectMany(execution => execution.Rejections).Select(r => r with { Where = original.Restore(r.Where) });

    /// <summary>The signal map at the original movie's size and coordinates; null when no stage made one.</summary>
    public Movie? Signal => Find<SignalMap>() is { } map ? original.Restore(map) : null;

    /// <summary>A product as the last stage to make it left it, in the coordinates that the stages worked in.</summary>
    public T? Find<T>()
        where T : class => (T?)products.GetValueOrDefault(typeof(T));

    private Dictionary<string, double> Summarize(Events events, ActionPotentials spikes)
    {
        double seconds = Recording.Movie.Frames / Recording.Scale.FrameRate;
        var summary = new Dictionary<string, double>
        {
            ["events"] = events.Count,
            ["action_potentials"] = spikes.Count,
            ["duration_s"] = seconds,
            ["frequency_per_min"] = events.Count * 60 / seconds,
        };
        foreach (var (name, value) in executions.SelectMany(execution => execution.Summary))
        {
            summary[name] = value;
        }

        return summary;
    }
}
