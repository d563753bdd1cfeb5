namespace AstroBeats.Plugins;

[Stage("Groups bright voxels into events with weighted DBSCAN, and sets action potentials apart.")]
[Needs<SignalMap>]
[Uses<DendriteMask>]
[Uses<ActionPotentials>]
[Uses<Artefacts>]
[Makes<Detections>]
[Makes<ActionPotentials>]
public sealed class Dbscan : IStage
{
    [Parameter("Voxels below this are ignored.", Unit = "σ", Min = 0)]
    [TuningRange(3, 11, 1)]
    public float Threshold { get; set; } = 7;

    [Parameter("A voxel is a core when the signal in its neighbourhood, its own included, adds up to this.", Unit = "σ", Min = 0)]
    [TuningRange(100, 1000, 100)]
    public float MinWeight { get; set; } = 500;

    [Parameter("The neighbourhood's radius in space.", Min = 0, Max = 100)]
    [TuningRange(3, 11, 2, Unit = "px")]
    public Distance SpaceRadius { get; set; } = Distance.Pixels(7);

    [Parameter("The neighbourhood's radius in time.", Min = 0, Max = 100)]
    [TuningRange(1, 3, 1, Unit = "frames")]
    public Duration TimeRadius { get; set; } = Duration.Frames(2);

    [Parameter(
        "A cluster that covers more than this share of the mask is an action potential. 1 turns this off.", Min = 0, Max = 1)]
    public double ActionPotentialCoverage { get; set; } = 0.5;

    [Parameter("Also cluster the negated signal map, from which FalseDiscovery estimates how many events are noise.")]
    public bool FindDecoys { get; set; }

    public void Run(StageContext context)
    {
        Movie movie = context.Get<Movie>();
        SignalMap map = context.Get<SignalMap>();
        var neighbourhood =
            Neighbourhood.Ellipsoid(map, context.Calibration.Pixels(SpaceRadius), context.Calibration.Frames(TimeRadius));
        ClusterStream bright = new(context, map, neighbourhood, MinWeight);
        ClusterStream dark = new(context, map, neighbourhood, MinWeight);
        List<Detection> detections = [];
        List<Detection> decoys = [];
        ActionPotentials known = context.Find<ActionPotentials>() ?? new([]);

        // What still fades when a known action potential ends is brightest on the very next frames, so they count as its own.
        int fading = 1 + context.Calibration.WholeFrames(TimeRadius);
        List<ActionPotential> spikes =
            [.. known.Select(spike => spike with { LastFrame = Math.Min(movie.Frames - 1, spike.LastFrame + fading) })];
        var flashes = new BlindSpots(movie, null, new(spikes));
        var leftOut = new BlindSpots(movie, context.Find<Artefacts>());
        bool IsHidden(Detection cluster) => flashes.Hides(cluster.Peak) || leftOut.Hides(cluster.Peak);
        foreach (Candidates block in new CandidateScan(context, map, Threshold, FindDecoys).Blocks())
        {
            var (clusters, leftovers) = bright.Add(block.Bright, block.End);
            decoys.AddRange(dark.Add(block.Dark, block.End).Clusters.Where(decoy => !IsHidden(decoy)));
            foreach (Detection group in leftovers)
            {
                context.Reject("too little weight", group.Extent);
            }

            foreach (Detection cluster in clusters)
            {
                if (IsHidden(cluster))
                {
                    context.Reject(leftOut.Hides(cluster.Peak) ? "left out" : "part of an action potential", cluster.Extent);
                }
                else if (AsActionPotential(cluster, context.Find<DendriteMask>()) is { } spike)
                {
                    context.Reject("action potential", cluster.Extent);
                    spikes.Add(spike);
                }
                else
                {
                    detections.Add(cluster);
                }
            }
        }

        context.Set(new Detections(detections) { Threshold = Threshold, Decoys = FindDecoys ? decoys : null });
        context.Set(new ActionPotentials(spikes));
    }

    private ActionPotential? AsActionPotential(Detection cluster, DendriteMask? mask)
    {
        Box extent = cluster.Extent;
        if (mask is null || mask.Area == 0 || ActionPotentialCoverage >= 1
            || extent.Region.Area <= ActionPotentialCoverage * mask.Area)
        {
            return null;
        }

        bool[] covered = new bool[extent.Region.Area];
        foreach (var (_, y, x) in cluster.Voxels.Span)
        {
            covered[extent.Region.IndexOf(y, x)] = mask[y, x];
        }

        double coverage = (double)covered.AsSpan().Count(true) / mask.Area;
        return coverage > ActionPotentialCoverage
            ? new ActionPotential(cluster.Peak.Frame, extent.Start, extent.End - 1, coverage) : null;
    }
}
