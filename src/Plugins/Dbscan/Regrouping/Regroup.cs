namespace AstroBeats.Plugins;

/// <remarks>The signal map is smoothed over time, so this stage goes back to the frames themselves.</remarks>
[Stage("Splits a burst at one place into its peaks, and joins the parts of one event: its hot spots, or its halves.")]
[Uses<Detections>]
[Uses<Residual>]
[Uses<ActionPotentials>]
[Uses<Artefacts>]
[Makes<Detections>]
public sealed class Regroup : IStage
{
    [Parameter(
        "A peak of a burst rises and falls by at least this share of the burst's height. 1 splits none.", Min = 0, Max = 1)]
    public float MinProminence { get; set; } = 0.1f;

    [Parameter("Hot spots of one event lie at most this far apart. 0 joins none.", Min = 0, Max = 1000)]
    public Distance MaxSeparation { get; set; } = Distance.Microns(6);

    [Parameter("Their time courses may differ by this share of their height, beyond what noise explains.", Min = 0, Max = 1)]
    public float MaxDifference { get; set; } = 0.09f;

    [Parameter("Time courses are compared from this long before a peak to this long after it.", Min = 0, Max = 10_000)]
    public Duration Reach { get; set; } = Duration.Seconds(0.8);

    public void Run(StageContext context)
    {
        Movie movie = context.Get<Movie>();
        Detections detections = context.Find<Detections>() ?? new([]);
        Calibration scale = context.Calibration;
        var blind = new BlindSpots(movie, context.Find<Artefacts>(), context.Find<ActionPotentials>());
        var traces = new CoreTraces((FrameSource?)context.Find<Residual>() ?? movie, blind, scale.WholeFrames(Reach, least: 6));
        var bursts = new Bursts(detections, traces, MinProminence, scale);
        Detection[] peaks = [.. context.Map(detections, bursts.Split).SelectMany(parts => parts)];
        var spots = new HotSpots(peaks, traces, scale.WholePixels(MaxSeparation, least: 0), MaxDifference);
        var interruptions = new Interruptions(peaks, blind);
        int[][] partners = context.Map(
            [.. Enumerable.Range(0, peaks.Length)], i => spots.Partners(i).Concat(interruptions.Before(peaks[i])).ToArray());
        var groups = new DisjointSets(peaks.Length);
        foreach (var (i, others) in partners.Index())
        {
            Array.ForEach(others, other => groups.Join(i, other));
        }

        var events = peaks.Index().GroupBy(pair => groups.Find(pair.Index), pair => pair.Item);
        context.Set(detections.With(events.Select(parts => Merge([.. parts]))));
    }

    private static Detection Merge(Detection[] spots)
    {
        if (spots.Length == 1)
        {
            return spots[0];
        }

        Detection strongest = spots.MaxBy(spot => spot.Strength)!;
        VoxelList cells =
            VoxelList.Join(Array.ConvertAll(spots, spot => new VoxelList(spot.Cells.ToArray(), spot.Signal.ToArray())));
        Detection whole = Detection.FromCells(cells.Voxels, cells.Weights, strongest.Binning);
        return whole with { Peak = strongest.Peak, Strength = strongest.Strength, Confidence = strongest.Confidence };
    }
}
