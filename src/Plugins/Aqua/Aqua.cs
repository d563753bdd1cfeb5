namespace AstroBeats.Plugins;

[Stage("AQuA: grows super-voxels from bright seeds, joins those that rise together, and splits them by source.")]
[Uses<ActionPotentials>]
[Makes<SignalMap>, Makes<Events>]
public sealed class Aqua : IStage
{
    // A larger field is cut into tiles, so that memory has a bound. An event belongs to the tile that holds its peak.
    private const int TileSide = 512;
    private const int TileMargin = 64;

    [Parameter("The width of the Gaussian that smooths each frame.", Min = 0, Max = 100)]
    public Distance Smoothing { get; set; } = Distance.Pixels(0.5);

    [Parameter("The window of the moving average whose minimum is the baseline.", Min = 0)]
    public Duration MovingAverage { get; set; } = Duration.Frames(25);

    [Parameter("The stretch of the movie that shares one baseline.", Min = 0)]
    public Duration Block { get; set; } = Duration.Frames(200);

    [Parameter("Voxels this far over the baseline are active.", Unit = "σ", Min = 0)]
    public float Threshold { get; set; } = 2;

    [Parameter("The least area of a group of active voxels, of a super-voxel and of a source.", Unit = "px", Min = 1)]
    public int MinSize { get; set; } = 10;

    [Parameter("How far a seed's time course must fall on both sides of its peak.", Unit = "σ", Min = 0)]
    public float PeakDrop { get; set; } = 2;

    [Parameter("How long before and after its seed a super-voxel may last.", Min = 0)]
    public Duration Reach { get; set; } = Duration.Seconds(1.5);

    [Parameter("How closely a pixel must follow the seed's time course to join it: Fisher's z of their correlation.", Min = 0)]
    public float GrowthZ { get; set; } = 2;

    [Parameter("Super-voxels with a lower z-score are dropped.", Min = 0)]
    public float SuperVoxelZ { get; set; } = 4;

    [Parameter("Touching super-voxels are joined when their rise times differ by at most this.", Min = 0)]
    public Duration MaxDelay { get; set; } = Duration.Frames(2);

    [Parameter("A source must rise this much earlier than the place where it meets another.", Min = 0)]
    public Duration SourceLead { get; set; } = Duration.Frames(2);

    [Parameter("Events with a lower z-score are dropped.", Min = 0)]
    public float EventZ { get; set; } = 2;

    public void Run(StageContext context)
    {
        var signal = new AquaSignal(context, this);
        int reach = Math.Min(context.Calibration.WholeFrames(Reach, least: 2), signal.Frames);
        Box[] cores = [.. Cores(signal)];
        Box[] tiles = Array.ConvertAll(cores, core => core.Grow(2 * reach, TileMargin).Intersect(signal.Bounds));
        var volume = new ActiveVolume(tiles.Max(tile => tile.Volume));
        var events = new List<Transient>();
        for (int i = 0; i < tiles.Length; i++)
        {
            volume.Load(context, signal, tiles[i], signal.BlockOf(cores[i].Start), this);
            List<SuperVoxel> superVoxels = new SuperVoxelGrowth(volume, this, reach).GrowAll(context.Cancellation);
            foreach (List<int> superEvent in SuperEvents.Join(volume, superVoxels, context.Calibration.Frames(MaxDelay)))
            {
                foreach (List<int> voxels in Sources.Split(volume, superEvent, context.Calibration.Frames(SourceLead), MinSize))
                {
                    Judge(context, volume, voxels, cores[i], events);
                }
            }

            context.ReportProgress((i + 1.0) / tiles.Length);
        }

        context.Set(signal);
        context.Set(new Events(Flashes.Exclude(context, events)) { DeclaredColumns = ["strength_sigma", "z_score"] });
    }

    private static IEnumerable<Box> Cores(AquaSignal signal) =>
        from block in signal.Blocks
        from row in Enumerable.Range(0, (signal.Height + TileSide - 1) / TileSide)
        from column in Enumerable.Range(0, (signal.Width + TileSide - 1) / TileSide)
        select block with { Region = new Region(row * TileSide, column * TileSide, TileSide, TileSide).Intersect(signal.Field) };

    private void Judge(StageContext context, ActiveVolume volume, List<int> indices, Box core, List<Transient> events)
    {
        int peak = indices.MaxBy(volume.LocalMean);
        if (!core.Contains(volume.VoxelAt(peak)))
        {
            return;
        }

        Voxel[] voxels = [.. indices.Order().Select(volume.VoxelAt)];
        double z = TimeCourse.ZScore(volume, indices);
        if (z < EventZ)
        {
            context.Reject("low z-score", Box.Around(voxels));
            return;
        }

        events.Add(Transient.From(new Detection(volume.VoxelAt(peak), volume.Values[peak], voxels), voxels).With("z_score", z));
    }
}
