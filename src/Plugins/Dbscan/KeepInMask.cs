namespace AstroBeats.Plugins;

[Stage("Keeps only the detections that peak on or near the dendrite mask.")]
[Needs<DendriteMask>]
[Needs<Detections>]
[Uses<NamedRegions>]
[Makes<Detections>]
[Makes<NamedRegions>]
public sealed class KeepInMask : IStage
{
    [Parameter("How far outside the mask a peak may lie.", Min = 0, Max = 500)]
    public Distance Margin { get; set; } = Distance.Pixels(0);

    public void Run(StageContext context)
    {
        DendriteMask mask = context.Get<DendriteMask>();
        Detections detections = context.Get<Detections>();
        double margin = context.Calibration.Pixels(Margin);
        ILookup<bool, Detection> near = detections.ToLookup(detection => IsNear(mask, detection.Peak, margin));
        foreach (Detection detection in near[false])
        {
            context.Reject("outside the mask", detection.Extent);
        }

        context.Set((context.Find<NamedRegions>() ?? NamedRegions.None) with { Margin = margin });
        context.Set(new Detections(near[true])
        {
            Threshold = detections.Threshold,
            Decoys = detections.Decoys?.Where(decoy => IsNear(mask, decoy.Peak, margin)).ToArray(),
        });
    }

    private static bool IsNear(DendriteMask mask, Voxel peak, double margin)
    {
        Region window = Box.Of(peak).Region.Grow((int)margin).Intersect(new Region(0, 0, mask.Height, mask.Width));
        for (int y = window.Top; y < window.Bottom; y++)
        {
            for (int x = window.Left; x < window.Right; x++)
            {
                if (mask[y, x] && double.Hypot(y - peak.Y, x - peak.X) <= margin)
                {
                    return true;
                }
            }
        }

        return false;
    }
}
