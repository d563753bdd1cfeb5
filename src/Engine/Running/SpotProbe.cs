namespace AstroBeats.Engine;

/// <summary>
/// Why a run found an event at a spot, or found none: the signal there, the threshold, and the stage that decided.
/// </summary>
/// <param name="Here">The signal at the spot, in σ; NaN when the pipeline makes no signal map.</param>
/// <param name="Strongest">The voxel with the most signal near the spot.</param>
/// <param name="Peak">The signal there.</param>
/// <param name="Threshold">The detector's threshold in σ, or NaN.</param>
/// <param name="Start">The frame of the first value of <paramref name="Course"/>.</param>
/// <param name="Course">The signal of the strongest pixel on the frames around the spot.</param>
/// <param name="Reason">The explanation, in a sentence or two.</param>
internal sealed record SpotProbe(
    float Here,
    Voxel Strongest,
    float Peak,
    float Threshold,
    int Start,
    float[] Course,
    string Reason)
{
    private const int NearFrames = 2;
    private const int CourseFrames = 15;

    /// <summary>Looks within <paramref name="pixels"/> of a spot, since a cursor is rarely on the very peak.</summary>
    public static SpotProbe At(Run run, Pipeline pipeline, Voxel spot, int pixels)
    {
        Box bounds = run.Recording.Movie.Bounds;
        Box near = Box.Of(spot).Grow(NearFrames, pixels).Intersect(bounds);
        float threshold = run.Find<Detections>()?.Threshold ?? float.NaN;
        if (run.Signal is not { } signal)
        {
            return new SpotProbe(
                float.NaN,
                spot,
                float.NaN,
                threshold,
                0,
                [],
                Explain(run, pipeline, spot, near, float.NaN, threshold));
        }

        Box box = Box.Of(spot).Grow(CourseFrames, pixels).Intersect(bounds);
        float[] values = signal.Read(box);
        Voxel strongest = (
            from frame in Enumerable.Range(near.Start, near.Frames)
            from y in Enumerable.Range(near.Region.Top, near.Region.Height)
            from x in Enumerable.Range(near.Region.Left, near.Region.Width)
            select new Voxel(frame, y, x)).MaxBy(voxel => (values[box.IndexOf(voxel)], voxel == spot));
        float peak = values[box.IndexOf(strongest)];
        float[] course =
            [.. Enumerable.Range(box.Start, box.Frames).Select(frame => values[box.IndexOf(strongest with { Frame = frame })])];

        // The signal is blank where something hides it, so the strongest voxel nearby would lie outside the obstacle.
        Voxel explained = Obstacles.Hiding(run.Result, spot) is null ? strongest : spot;
        string reason = Explain(run, pipeline, explained, near, peak, threshold);
        return new SpotProbe(values[box.IndexOf(spot)], strongest, peak, threshold, box.Start, course, reason);
    }

    private static string Explain(Run run, Pipeline pipeline, Voxel spot, Box near, float peak, float threshold)
    {
        MovieResult result = run.Result;
        if (result.Detected.Where(found => near.Contains(found.Peak) || found.Voxels.Span.Contains(spot))
            .MinBy(found => new Decision(spot, Verdict.Unreviewed).DistanceTo(found.Peak)) is { } owner)
        {
            return near.Contains(owner.Peak)
                ? $"Detected as event {owner.Id}."
                : $"Counted as part of event {owner.Id}, which peaks at {owner.Peak.InWords()}.";
        }

        // The smallest candidate says most about this spot: an action potential's box covers the whole field.
        Rejection? rejection = run.Rejections.Where(candidate => candidate.Where.Grow(0, 1).Contains(spot))
            .MinBy(candidate => candidate.Where.Volume);
        string outside = result.Dendrites is { } mask && !mask[spot.Y, spot.X] ? " It is outside the dendrite mask." : "";
        string rejected = rejection is null ? "" : $"{rejection.Stage} rejected it: {rejection.Reason}.";
        if (Obstacles.Hiding(result, spot) is { } hidden)
        {
            return $"{hidden} {rejected}".TrimEnd();
        }

        string reason = rejection is not null ? $"No event: {rejected}"
            : peak < threshold ? $"No event: the signal is under the threshold of {DetectorOf(pipeline)}."
            : peak >= threshold ? "No event: the signal passes the threshold, but no stage kept it or gave a reason."
            : "No event, and no stage reported a candidate here.";
        return reason + outside + Obstacles.Others(result, spot);
    }

    private static string DetectorOf(Pipeline pipeline) =>
        pipeline.Select(StageDescriptor.Of).First(stage => stage.Makes.Contains(typeof(Detections))).Name;
}
