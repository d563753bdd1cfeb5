namespace AstroBeats.Host.Tui;

/// <summary>The result on show, and what is loaded from it on demand.</summary>
internal sealed class Findings
{
    private const int SignalBlockFrames = 32;

    // The events that the review adds, as the stages outlined them, by the place of their decision.
    private readonly Dictionary<Voxel, Transient> outlined = [];

    public Findings(MovieResult saved)
    {
        Result = saved;
        IsWritten = true;
        Learn(saved);
    }

    public Findings(Dispatcher dispatcher, Run run, Pipeline pipeline, Findings? earlier)
    {
        Result = run.Result;
        Run = run;
        Pipeline = pipeline;
        Probes = new(dispatcher, 16, key => SpotProbe.At(run, pipeline, key.Spot, key.Pixels));

        // A tweak after the signal map leaves the map as it was, and its frames are costly.
        Signal =
            earlier?.Run is { } last
            && last.Find<SignalMap>() == run.Find<SignalMap>()
            && last.Find<Drift>() == run.Find<Drift>()
                ? earlier.Signal
            : run.Signal is { } signal ? new FrameCache(dispatcher, signal, SignalBlockFrames)
            : null;
        if (earlier is not null)
        {
            IReadOnlyList<ReviewedEvent> pairs = ReviewedEvent.Pair(
                Result.Detected,
                [.. earlier.Result.Detected.Select(old => new Decision(old.Peak, Verdict.Unreviewed))]);
            Gained = [.. pairs.Where(pair => pair.Decision is null).Select(pair => pair.Peak)];
            Lost = [.. pairs.Where(pair => pair.Detected is null).Select(pair => pair.Peak)];
        }
    }

    /// <summary>The result under the review as it was at the last <see cref="Apply"/>.</summary>
    public MovieResult Result { get; private set; }

    /// <summary>Null for a result read from its folder, which keeps neither the signal map nor the rejections.</summary>
    public Run? Run { get; }

    /// <summary>The pipeline that was run.</summary>
    public Pipeline? Pipeline { get; }

    /// <summary>Whether the result folder holds this very result.</summary>
    public bool IsWritten { get; set; }

    public FrameCache? Signal { get; }

    public Fetcher<(Voxel Spot, int Pixels), SpotProbe>? Probes { get; }

    /// <summary>The peaks of the events that the result before this one lacked.</summary>
    public IReadOnlyList<Voxel> Gained { get; } = [];

    /// <summary>The peaks of the events that only the result before this one had.</summary>
    public IReadOnlyList<Voxel> Lost { get; } = [];

    public float Threshold => Run?.Find<Detections>()?.Threshold ?? float.NaN;

    public void Apply(Review review) =>
        Result = Result.With(review.State with { Outlined = new Dictionary<Voxel, Transient>(outlined) });

    /// <summary>Takes the outlines and measurements of added events from a reviewed version of this result.</summary>
    public void Learn(MovieResult reviewed)
    {
        foreach (var (mark, transient) in reviewed.Review.State.Outlined)
        {
            outlined[mark] = transient;
        }
    }
}
