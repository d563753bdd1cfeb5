namespace AstroBeats.Host.Tui;

/// <summary>The result on show, and what is loaded from it on demand.</summary>
internal sealed class Findings
{
    private const int SignalBlockFrames = 32;

    public Findings(MovieResult saved) => (Result, IsWritten) = (saved, true);

    public Findings(Dispatcher dispatcher, Run run, Pipeline pipeline, Findings? earlier)
    {
        (Result, Run, Pipeline) = (run.Result, run, pipeline);
        Probes = new(dispatcher, 16, key => Probe.At(run, pipeline, key.Spot, key.Pixels));

        // A tweak after the signal map leaves the map as it was, and its frames are costly.
        Signal = earlier?.Run is { } last && last.Find<SignalMap>() == run.Find<SignalMap>() && last.Find<Drift>() == run.Find<Drift>()
            ? earlier.Signal
            : run.Signal is { } signal ? new FrameCache(dispatcher, signal, SignalBlockFrames) : null;
        if (earlier is not null)
        {
            IReadOnlyList<ReviewedEvent> pairs =
                ReviewedEvent.Pair(
                    Result.Events, [.. earlier.Result.Events.Select(old => new Decision(old.Peak, Verdict.Unreviewed))]);
            Gained = [.. pairs.Where(pair => pair.Decision is null).Select(pair => pair.Peak)];
            Lost = [.. pairs.Where(pair => pair.Detected is null).Select(pair => pair.Peak)];
        }
    }

    public MovieResult Result { get; }

    /// <summary>Null for a result read from its folder, which keeps neither the signal map nor the rejections.</summary>
    public Run? Run { get; }

    /// <summary>The pipeline that was run.</summary>
    public Pipeline? Pipeline { get; }

    /// <summary>Whether the result folder holds this very result.</summary>
    public bool IsWritten { get; set; }

    public FrameCache? Signal { get; }

    public Fetcher<(Voxel Spot, int Pixels), Probe>? Probes { get; }

    /// <summary>The peaks of the events that the result before this one lacked.</summary>
    public IReadOnlyList<Voxel> Gained { get; } = [];

    /// <summary>The peaks of the events that only the result before this one had.</summary>
    public IReadOnlyList<Voxel> Lost { get; } = [];

    public float Threshold => Run?.Find<Detections>()?.Threshold ?? float.NaN;
}
