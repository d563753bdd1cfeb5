namespace AstroBeats.Engine;

/// <summary>
/// Turns the places that a person marked into events, by giving them to the run's own outlining and measuring stages.
/// A person outranks a filter: a mark that a stage drops goes on to the next as it was.
/// </summary>
internal sealed class MarkedEvents(Run run, IReadOnlyList<StageExecution> executions, OriginalCoordinates original)
{
    // With less signal than this the movie does not show where the peak is, and the marked frame stands.
    private const float VisibleSigma = 3;
    private const int SlackPixels = 2;

    /// <summary>An event for each mark, in the original movie's coordinates. It keeps the mark's row and column.</summary>
    public Transient[] Outline(IReadOnlyList<Voxel> marks, CancellationToken cancellation)
    {
        Detection[] seeds = [.. marks.Select(Seed)];
        Transient[] events = Array.ConvertAll(seeds, seed => Transient.From(seed, seed.Voxels));
        foreach (StageExecution stage in executions.Where(stage => marks.Count > 0 && stage.Outputs.ContainsKey(typeof(Events))))
        {
            cancellation.ThrowIfCancellationRequested();
            if (stage.Input<Events>() is { } earlier)
            {
                events = Follow(events, stage.Rerun(earlier.With(events), cancellation), []);
            }
            else if (stage.Input<Detections>() is { } detections)
            {
                // The detections nearby go along, so that a mark's outline stops at its neighbours as theirs do.
                Detection[] neighbours =
                [
                    .. detections.Where(detection => Array.Exists(seeds, seed => AreNeighbours(seed, detection))),
                ];
                Events outlined = stage.Rerun(detections.With([.. seeds, .. neighbours]), cancellation);
                events = [.. Follow(events, outlined, neighbours.Select(detection => detection.Peak)).Zip(seeds, NearMark)];
            }
        }

        return
        [
            .. events.Zip(marks, (transient, mark) =>
                original.Restore(transient) with
                {
                    Peak = mark with { Frame = transient.Peak.Frame },
                }),
        ];
    }

    private static bool AreNeighbours(Detection seed, Detection other) =>
        seed.Extent.Grow(Decision.Tolerance, Decision.Tolerance).Intersect(other.Extent).Volume > 0
        && !Box.Of(seed.Peak).Grow(Decision.MostFramesToPeak, SlackPixels).Contains(other.Peak);

    // Stages number their events anew and may move a peak, so each event is found again by its place.
    private static Transient[] Follow(Transient[] before, Events after, IEnumerable<Voxel> others)
    {
        Decision[] places =
        [
            .. before.Select(one => one.Peak).Concat(others).Distinct().Select(at => new Decision(at, Verdict.Added)),
        ];
        ILookup<Voxel?, Transient?> successors = ReviewedEvent.Pair(after, places)
            .ToLookup(pair => pair.Decision?.Position, pair => pair.Detected);
        return Array.ConvertAll(before, transient => successors[transient.Peak].FirstOrDefault() ?? transient);
    }

    // An outline that has wandered off to something else is not the marked event's.
    private static Transient NearMark(Transient outlined, Detection seed)
    {
        int slack = seed.Strength >= VisibleSigma ? Decision.MostFramesToPeak / 2 : 0;
        return Math.Abs(outlined.Peak.Frame - seed.Peak.Frame) <= slack ? outlined : Transient.From(seed, seed.Voxels);
    }

    private Detection Seed(Voxel mark)
    {
        Movie movie = run.Find<Movie>()!;
        Voxel peak = run.Result.Facts.Reference.FromOriginal(mark);
        float strength = float.NaN;
        if (run.Find<SignalMap>() is { } map)
        {
            Box cells = map.CellsOf(Box.Of(peak).Grow(Decision.MostFramesToPeak / 2, SlackPixels).Intersect(movie.Bounds));
            float[] signal = map.Read(cells);
            strength = signal.Max();
            int strongest = cells.Start + (Array.IndexOf(signal, strength) / cells.Region.Area);
            peak = strength >= VisibleSigma ? peak with { Frame = strongest } : peak;
        }

        return new Detection(peak, strength, MarkOutline.Around(peak, movie, run.Recording.Calibration));
    }
}
