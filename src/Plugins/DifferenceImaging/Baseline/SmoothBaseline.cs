namespace AstroBeats.Plugins;

[Stage("Subtracts the resting image, scaled by a smooth gain that follows bleaching, flicker and branch-scale swells.")]
[Uses<ActionPotentials>]
[Uses<Drift>]
[Makes<Residual>]
public sealed class SmoothBaseline : IStage
{
    private const int BlockFrames = 600, SmallestPatch = 8, LeastPatchesAcross = 4;

    [Parameter("The gain varies over about this distance. Keep it above the size of an event.", Min = 0)]
    public Distance Scale { get; set; } = Distance.Microns(2.6);

    [Parameter("The gain varies over about this time (σ). Keep it above an event's decay.", Min = 0)]
    public Duration TimeScale { get; set; } = Duration.Seconds(0.5);

    [Parameter("A patch that jumps by this much holds an event, and is left out of the fit until it subsides.", Unit = "σ", Min = 1)]
    public float EventThreshold { get; set; } = 3;

    [Parameter("The most that one place's gain differs from the whole neuron's. Any more is left for the detector.", Min = 0)]
    public float MaxSwell { get; set; } = 0.75f;

    [Parameter("The resting image is the median of at most this many evenly spaced frames.", Unit = "frames", Min = 1, Max = 4096)]
    public int ProjectionFrames { get; set; } = 64;

    public void Run(StageContext context)
    {
        Movie movie = context.Get<Movie>();
        ActionPotentials spikes = context.Find<ActionPotentials>() ?? new([]);
        int[] quiet = [.. Enumerable.Range(0, movie.Frames).Where(frame => !spikes.Covers(frame)).DefaultIfEmpty()];
        float[] resting = Projection.Median(context, movie, Array.ConvertAll(Tiles.Spread(quiet.Length, ProjectionFrames), k => quiet[k]));
        int widest = Math.Max(SmallestPatch, Math.Min(movie.Height, movie.Width) / LeastPatchesAcross);
        int side = Math.Min(context.Calibration.WholePixels(Scale, least: SmallestPatch), widest);
        var grid = new PatchGrid(resting, movie.Field, LivePixels.Find(context, movie), side);
        double sigma = Math.Clamp(context.Calibration.Frames(TimeScale), 1, Math.Max(1, movie.Frames));
        var field = new GainField(grid, movie.Frames, Math.Max(1, (int)(0.8 * sigma)));

        // In a field of a few patches, one event would be most of the evidence for the gain.
        if (grid.Count >= LeastPatchesAcross * LeastPatchesAcross)
        {
            int margin = (int)(8 * sigma), block = Math.Max(BlockFrames, 8 * margin) / field.Step * field.Step;
            for (int start = 0; start < movie.Frames; start += block)
            {
                var kept = new Box(start, Math.Min(block, movie.Frames - start), movie.Field);
                Box read = kept.Grow(margin / field.Step * field.Step, 0).Intersect(movie.Bounds);
                using var fit = new GainFit(grid, read, field.Step, sigma, this, spikes);
                ParallelLoop.For(
                    read.Frames,
                    context.Threads,
                    k => fit.Measure(movie, k),
                    part => context.ReportProgress((start + (part * kept.Frames)) / movie.Frames),
                    context.Cancellation);
                fit.Solve(field, kept);
            }
        }

        context.Set<Residual>(new GainResidual(movie, grid, field));
    }
}
