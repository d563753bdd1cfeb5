using AstroBeats.Imaging;

namespace AstroBeats.Engine;

/// <summary>
/// Keeps the frames that the user excluded out of any recipe. Stages see the kept frames mirrored into each gap,
/// and whatever they find in that mirror image is taken out of their products again.
/// </summary>
internal sealed class ExcludedFrames
{
    public const string Flag = "--exclude-frames";

    private const string Kind = "excluded frames";
    private const string InGap = "peaks in excluded frames";
    private const string CutShort = "Some events last into excluded frames. Their outlines and traces stop there, " +
        "and their rise, duration and decay may be wrong.";

    // Two peaks this many frames apart, in one place, are one.
    private const int SamePeak = 2;

    private readonly BridgedMovie bridged;
    private readonly Func<int, bool> isExcluded;

    /// <param name="movie">The frames as they are.</param>
    /// <param name="input">Says which of them are excluded.</param>
    public ExcludedFrames(Movie movie, InputRecord input)
    {
        int first = input.Selection.FirstFrame ?? 0;
        isExcluded = input.IsExcluded;
        bridged = new BridgedMovie(movie, frame => !input.IsExcluded(frame));
        Artefacts = new Artefacts(input.Excluded.Runs.Select(run =>
            new Artefact(Kind, new Box(run.Start - first, run.End - run.Start, movie.Field), Treatment.LeftOut)));
    }

    /// <summary>The movie that the first stage gets.</summary>
    public Movie Movie => bridged;

    /// <summary>The artefacts that the first stage gets.</summary>
    public Artefacts Artefacts { get; }

    /// <summary>The wanted frames that are among those read, with a warning for any range that misses them.</summary>
    /// <exception cref="InputException">Too few frames would be left.</exception>
    public static FrameRanges Choose(FrameRanges wanted, InputRecord input, ICollection<string> warnings)
    {
        int first = input.Selection.FirstFrame ?? 0;
        int end = first + input.Frames;
        var missing = new FrameRanges(wanted.Runs.Where(run => run.End <= first || run.Start >= end));
        if (missing != FrameRanges.None)
        {
            warnings.Add($"{Flag} {missing} is outside the frames that are read, {first}:{end}, and excludes nothing.");
        }

        FrameRanges excluded = wanted.Within(first, end);
        int left = input.Frames - excluded.Count;
        if (excluded.Count > 0 && left < Runner.LeastFrames)
        {
            throw new InputException(
                input.Path,
                $"{Flag} leaves {left} of its {input.Frames} frames, and it takes at least {Runner.LeastFrames}.",
                "Give the frames to leave out, not those to keep.");
        }

        return excluded;
    }

    /// <summary>Cleans what a stage has just made.</summary>
    public void Enforce(StageExecution stage)
    {
        foreach (var (type, product) in stage.Outputs.ToArray())
        {
            stage.Outputs[type] = product switch
            {
                Artefacts found => new Artefacts(Artefacts.Union(found.Where(one => !IsInGap(one.Where)))),
                ActionPotentials spikes => Clean(spikes),
                Detections detections => Clean(detections, stage),
                Events events => Clean(events, stage),
                _ => product,
            };
        }
    }

    private bool IsInGap(Box box) => Artefacts.Any(gap => gap.Where.Intersect(box) == box);

    private ActionPotentials Clean(ActionPotentials spikes)
    {
        List<ActionPotential> kept = [.. spikes.Where(spike => !isExcluded(spike.Frame))];
        foreach (ActionPotential mirrored in spikes.Where(spike => isExcluded(spike.Frame)))
        {
            int frame = bridged.SourceOf(mirrored.Frame);
            bool Spans(ActionPotential spike) => frame >= spike.FirstFrame && frame <= spike.LastFrame;
            if (Spans(mirrored) && !kept.Exists(Spans))
            {
                kept.Add(mirrored with { Frame = frame });
            }
        }

        return new ActionPotentials(kept);
    }

    private Detections Clean(Detections detections, StageContext stage)
    {
        IEnumerable<Detection> Kept(IReadOnlyList<Detection> all, StageContext? told) =>
            TruePeaks([.. all.Select(found => (found.Peak, found.Extent))], told)
                .Select(kept => all[kept.Index] with { Peak = kept.Peak });
        return new Detections(Kept(detections, stage))
        {
            Threshold = detections.Threshold,
            Decoys = detections.Decoys is { } decoys ? [.. Kept(decoys, null)] : null,
        };
    }

    private Events Clean(Events events, StageContext stage) => events.With(
        TruePeaks([.. events.Select(found => (found.Peak, found.Extent))], stage)
            .Select(kept => Trim(events[kept.Index] with { Peak = kept.Peak }, stage)));

    // An event just beside a gap merges with its own mirror image, and either half may hold the peak. It keeps its real one.
    // What peaks on the first frame after a gap is dropped too: it is most often the tail of an event inside the gap.
    private List<(int Index, Voxel Peak)> TruePeaks((Voxel Peak, Box Extent)[] found, StageContext? stage)
    {
        var kept = new List<(int Index, Voxel Peak)>();
        foreach (int index in Enumerable.Range(0, found.Length).OrderBy(index => isExcluded(found[index].Peak.Frame)))
        {
            var (peak, extent) = found[index];
            Voxel real = peak with { Frame = bridged.SourceOf(peak.Frame) };
            bool IsTwin((int Index, Voxel Peak) other) =>
                Math.Abs(other.Peak.Frame - real.Frame) <= SamePeak && found[other.Index].Extent.Region.Contains(real.Y, real.X);
            bool isReal = real == peak || (real.Frame >= extent.Start && real.Frame < extent.End && !kept.Exists(IsTwin));
            if (isReal && !isExcluded(real.Frame - 1))
            {
                kept.Add((index, real));
            }
            else
            {
                stage?.Reject(InGap, extent);
            }
        }

        return kept;
    }

    private Transient Trim(Transient transient, StageContext stage)
    {
        Voxel[] voxels = transient.Voxels.ToArray();
        Voxel[] seen = Array.FindAll(voxels, voxel => !isExcluded(voxel.Frame));
        if (voxels.Any(voxel => isExcluded(voxel.Frame - 1) || isExcluded(voxel.Frame + 1)))
        {
            stage.Warn(CutShort);
        }

        return transient with
        {
            Voxels = seen.Length > 0 || voxels.Length == 0 ? seen : [transient.Peak],
            Trace = transient.Trace is { } trace ? trace with { DeltaFOverF0 = Blanked(trace) } : null,
        };
    }

    private float[] Blanked(Trace trace) =>
        [.. trace.DeltaFOverF0.ToArray().Select((value, index) => isExcluded(trace.Start + index) ? float.NaN : value)];
}
