namespace AstroBeats.Plugins;

[Stage("Subtracts the resting image, scaled by a smooth gain that follows bleaching, flicker and branch-scale swells.")]
[Uses<ActionPotentials>]
[Uses<Artefacts>]
[Makes<Residual>]
[Makes<Artefacts>]
public sealed class SmoothBaseline : IStage
{
    private const int BlockFrames = 600;
    private const int SmallestPatch = 8;
    private const int LeastPatchesAcross = 4;

    // Patches are measured in the movie's summary when they are this many of its cells wide.
    private const int FewestCells = 4;

    // In units of the time scale: the distance between the gain's knots, and the margin with which a block of frames is fitted.
    private const double KnotSpacing = 0.8;
    private const double MarginSigmas = 8;
    private const int MarginsPerBlock = 8;

    // However coarse or slow the recording, a gain that changed within less than these would follow the events themselves.
    private const double FewestPixels = 16;
    private const double FewestFrames = 5;

    [Parameter("The gain varies over about this distance. Keep it above the size of an event.", Min = 0)]
    public Distance Scale { get; set; } = Distance.Microns(2.6);

    [Parameter("The gain varies over about this time (σ). Keep it above an event's decay.", Min = 0)]
    public Duration TimeScale { get; set; } = Duration.Seconds(0.5);

    [Parameter(
        "A patch that jumps by this much holds an event, and is left out of the fit until it subsides.", Unit = "σ", Min = 1)]
    public float EventThreshold { get; set; } = 3;

    [Parameter("The most that one place's gain differs from the whole neuron's. Any more is left for the detector.", Min = 0)]
    public float MaxSwell { get; set; } = 0.75f;

    [Parameter(
        "The resting image is the median of at most this many evenly spaced frames.", Unit = "frames", Min = 1, Max = 4096)]
    public int ProjectionFrames { get; set; } = 64;

    public void Run(StageContext context)
    {
        Movie movie = context.Get<Movie>();
        Calibration scale = context.Calibration;
        Artefacts earlier = context.Find<Artefacts>() ?? new([]);
        var blind = new BlindSpots(movie, earlier, context.Find<ActionPotentials>());
        float[] resting = Projection.Median(context, movie, blind.SpreadFrames(ProjectionFrames));
        int widest = Math.Max(SmallestPatch, Math.Min(movie.Height, movie.Width) / LeastPatchesAcross);
        int side = (int)Math.Clamp(Math.Round(scale.PixelsAtLeast(Scale, FewestPixels)), SmallestPatch, widest);
        var image = RestingImage.Of(resting, movie.Field, LivePixels.Find(context, movie, blind));
        var cells = BinnedMovie.Quickest(movie);
        cells = side >= FewestCells * cells.Binning ? cells : new BinnedMovie(movie, 1);
        RestingImage coarse = image.Binned(cells.Binning);
        var grid = new PatchGrid(coarse, side);
        double sigma = Math.Clamp(scale.FramesAtLeast(TimeScale, FewestFrames), 1, movie.Frames);
        var field = new GainField(grid, movie.Frames, Math.Max(1, (int)(KnotSpacing * sigma)));

        List<Artefact> artefacts = [.. earlier];

        // In a field of a few patches, one event would be most of the evidence for the gain.
        if (grid.Count >= LeastPatchesAcross * LeastPatchesAcross)
        {
            int margin = (int)(MarginSigmas * sigma);
            int block = Math.Max(BlockFrames, MarginsPerBlock * margin) / field.Step * field.Step;
            for (int start = 0; start < movie.Frames; start += block)
            {
                var kept = new Box(start, Math.Min(block, movie.Frames - start), movie.Field);
                Box read = kept.Grow(margin / field.Step * field.Step, 0).Intersect(movie.Bounds);
                using var fit = new GainFit(grid, read, field.Step, sigma, this, blind);
                ParallelLoop.For(
                    read.Frames,
                    context.Threads,
                    k => fit.Measure(cells, k),
                    part => context.ReportProgress((start + (part * kept.Frames)) / movie.Frames),
                    context.Cancellation);
                fit.Solve(context, field, kept);
                artefacts.AddRange(fit.Unexplained(kept));
            }
        }

        if (artefacts.Count > earlier.Count)
        {
            context.Warn(
                "Uneven stray light falls on the field at times. Where it was too weak to be left out it can make wide, faint " +
                "false events, and their confidence does not show it. Review the events around the frames in artefacts.csv.");
        }

        context.Set<Residual>(new GainResidual(movie, image, grid, field, new GainResidual(cells, coarse, grid, field)));
        context.Set(new Artefacts([.. artefacts, .. new LightChanges(movie, grid, field, blind).List(scale)]));
    }
}
