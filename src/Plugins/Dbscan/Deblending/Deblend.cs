namespace AstroBeats.Plugins;

[Stage("Splits a detection that holds several events, neighbours or repeats at one site, at the dips between their peaks.")]
[Needs<Detections>]
[Makes<Detections>]
public sealed class Deblend : IStage
{
    [Parameter("A second peak must rise this far above the dip that parts it from a stronger one.", Unit = "σ", Min = 0)]
    public float MinProminence { get; set; } = 3;

    [Parameter("The dip must also be this share of the second peak's height.", Min = 0, Max = 1)]
    public float MinContrast { get; set; } = 0.1f;

    [Parameter("Peaks this close in time may be one event lighting two stretches of a branch.", Min = 0)]
    public Duration Simultaneous { get; set; } = Duration.Seconds(0.15);

    [Parameter("The share of its height that the dip must be for such a peak.", Min = 0, Max = 1)]
    public float SimultaneousContrast { get; set; } = 0.35f;

    public void Run(StageContext context)
    {
        Detections detections = context.Get<Detections>();
        double together = context.Calibration.Frames(Simultaneous);
        Detection[] SplitAll(IReadOnlyList<Detection> clusters) =>
            [.. context.Map(clusters, cluster => Split(cluster, together)).SelectMany(parts => parts)];
        context.Set(new Detections(SplitAll(detections))
        {
            Threshold = detections.Threshold,
            Decoys = detections.Decoys is { } decoys ? SplitAll(decoys) : null,
        });
    }

    private Detection[] Split(Detection cluster, double together)
    {
        if (cluster.Signal.IsEmpty || cluster.Strength < MinProminence)
        {
            return [cluster];
        }

        var cells = VoxelList.Sorted(cluster.Cells.Span, cluster.Signal.Span);
        var basins = new Basins(cells);
        var groups = new DisjointSets(basins.Peaks.Length);
        foreach (Saddle saddle in basins.Saddles)
        {
            // Basins are numbered from the highest down, so a group is named after its peak.
            var a = groups.Find(saddle.A);
            var b = groups.Find(saddle.B);
            int strong = basins.Peaks[Math.Min(a, b)];
            int weak = basins.Peaks[Math.Max(a, b)];
            float height = cells.Weights[weak];
            float dip = height - saddle.Level;
            bool simultaneous = Math.Abs(cells.Voxels[strong].Frame - cells.Voxels[weak].Frame) <= together;
            if (dip < MinProminence || dip < height * (simultaneous ? SimultaneousContrast : MinContrast))
            {
                groups.Join(a, b);
            }
        }

        int[] parts = groups.Number(out int count);
        return count == 1 ? [cluster] : cells.Split(Array.ConvertAll(basins.Labels, basin => parts[basin]), cluster.Binning);
    }
}
