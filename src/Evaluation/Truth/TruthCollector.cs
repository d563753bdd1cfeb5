namespace AstroBeats.Evaluation;

/// <summary>Gathers a file's events, and accounts for each row or region that gives none.</summary>
/// <param name="path">The file.</param>
/// <param name="context">The movie.</param>
/// <param name="items">What the file is made of, such as "rows".</param>
internal sealed class TruthCollector(string path, TruthContext context, string items)
{
    private const int MostNamed = 5;

    private readonly List<TrueEvent> events = [];
    private readonly List<(string Reason, string Where)> skipped = [];

    public void Skip(string reason, string where) => skipped.Add((reason, where));

    /// <summary>Adds an event whose frames count from the start of the movie's file, unless it is outside the movie.</summary>
    public void Add(TrueEvent inFile, string where)
    {
        TrueEvent moved = inFile.Later(-context.FirstFrame);
        int frames = context.Movie?.Frames ?? int.MaxValue;
        if (moved.Frame < -0.5 || moved.Frame >= frames - 0.5)
        {
            Skip(moved.Frame < 0 ? "before the first frame analysed" : "past the last frame analysed", where);
        }
        else if (Math.Min(moved.Y, moved.X) < -0.5 || moved.Y > context.Field.Height || moved.X > context.Field.Width)
        {
            Skip("outside the image", where);
        }
        else if (context.Movie?.IsExcluded(moved.Voxel.Frame) == true)
        {
            Skip("in excluded frames", where);
        }
        else
        {
            events.Add(moved);
        }
    }

    public GroundTruth Finish(string format)
    {
        string reasons = string.Join(
            "; ",
            skipped.GroupBy(skip => skip.Reason, skip => skip.Where)
                .Select(group =>
                    $"{group.Count()} {group.Key} ({string.Join(", ", group.Take(MostNamed))}" +
                    (group.Count() > MostNamed ? ", …)" : ")")));
        if (events.Count == 0 && skipped.Count > 0 && context.Movie?.Excluded.Runs is not [_, ..]
            && context.Movie?.Selection is not ({ FirstFrame: not null } or { EndFrame: not null }))
        {
            throw new InputException(
                path, $"None of its {items} gives an event: {reasons}.", "Check that it is the truth of this movie.");
        }

        var truth = new GroundTruth(events) { Format = format, Skipped = skipped.Count };
        int repeats = events.Count - events.DistinctBy(target => (target.Frame, target.Y, target.X)).Count();
        truth = skipped.Count == 0
            ? truth
            : truth.Warn($"{path}: skipped {skipped.Count} of {skipped.Count + events.Count} {items}: {reasons}.");
        return repeats == 0
            ? truth
            : truth.Warn($"{path}: {repeats} of its {items} repeat another's position. Each counts as an event.");
    }
}
