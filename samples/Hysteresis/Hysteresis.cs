namespace AstroBeats.Samples;

[Stage("Finds connected groups of voxels above a low threshold that reach a high one.")]
[Needs<SignalMap>]
[Uses<DendriteMask>]
[Uses<ActionPotentials>]
[Makes<Detections>]
[Makes<ActionPotentials>]
public sealed class Hysteresis : IStage
{
    [Parameter("A group is kept when its peak reaches this.", Unit = "σ", Min = 1)]
    public float High { get; set; } = 7;

    [Parameter("Voxels from this up join the group that they touch.", Unit = "σ", Min = 1)]
    public float Low { get; set; } = 3.5f;

    [Parameter("Smaller groups are dropped.", Unit = "voxels", Min = 1)]
    public int MinVolume { get; set; } = 30;

    [Parameter("A group that lights more than this share of the dendrites is an action potential.", Min = 0, Max = 1)]
    public double ActionPotentialCoverage { get; set; } = 0.5;

    public void Run(StageContext context)
    {
        if (Low > High)
        {
            throw new InputException("Hysteresis.Low", $"It is {Low}, which is above High ({High}).", "Lower it, or raise High.");
        }

        SignalMap map = context.Get<SignalMap>();
        DendriteMask? dendrites = context.Find<DendriteMask>();
        List<ActionPotential> spikes = [.. context.Find<ActionPotentials>() ?? new([])];
        List<Detection> kept = [];
        foreach (Detection group in BrightGroups.Find(context, map, Low, High))
        {
            Box extent = group.Extent;
            double coverage = Coverage(group, dendrites);
            if (group.Cells.Length * map.Binning * map.Binning < MinVolume)
            {
                context.Reject("too small", extent);
            }
            else if (coverage <= ActionPotentialCoverage)
            {
                kept.Add(group);
            }
            else
            {
                context.Reject("action potential", extent);
                if (spikes.TrueForAll(known => known.LastFrame < extent.Start || known.FirstFrame >= extent.End))
                {
                    spikes.Add(new ActionPotential(group.Peak.Frame, extent.Start, extent.End - 1, coverage));
                }
            }
        }

        context.Set(new Detections(kept) { Threshold = Low });
        context.Set(new ActionPotentials(spikes));
    }

    private static double Coverage(Detection group, DendriteMask? dendrites) => dendrites is { Area: > 0 }
        ? (double)group.Voxels.ToArray().Select(voxel => (voxel.Y, voxel.X)).Distinct()
            .Count(at => dendrites[at.Y, at.X]) / dendrites.Area
        : 0;
}
