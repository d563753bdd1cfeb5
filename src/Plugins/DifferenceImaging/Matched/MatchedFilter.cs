namespace AstroBeats.Plugins;

[Stage("Filters the residual for the shape of a transient at two widths, and scales it by the movie's own noise.")]
[Needs<Residual>]
[Uses<ActionPotentials>]
[Uses<Artefacts>]
[Uses<CameraModel>]
[Makes<SignalMap>]
public sealed class MatchedFilter : IStage
{
    // However slow the recording, a median of fewer frames would follow the events themselves.
    private const int FewestFrames = 50;
    private const int ShortestBaseline = 15;

    // The median is taken this many times in the length of its window, and interpolated.
    private const int MediansPerWindow = 2;

    // In frames. A filter of a single frame could not tell an event from one tall pulse of noise.
    private const double ShortestRise = 0.7;
    private const double ShortestDecay = 2;

    // In cells. Where pixels are coarse, a spine's light still reaches its neighbours a little, and a cell body spans several.
    private const double Narrowest = 0.6;
    private const double NarrowestWide = 1.8;

    // Resampling and a specimen's own flicker widen the wide filter's noise by less than this factor.
    private const float PatternedNoise = 2.2f;

    // A Gaussian is cut this many σ from its centre, at a twentieth of its height.
    private const double KernelReach = 2.4;

    [Parameter("Width (σ) of the narrow filter, for events on spines. The map's cells are about this size.", Min = 0, Max = 100)]
    public Distance NarrowWidth { get; set; } = Distance.Microns(0.3);

    [Parameter("Width (σ) of the wide filter, for dendritic and out-of-focus events.", Min = 0, Max = 200)]
    public Distance WideWidth { get; set; } = Distance.Microns(0.75);

    [Parameter("The wide filter clips cells at this, so that a bright event does not swamp its neighbours.", Unit = "σ", Min = 1)]
    public float WideLimit { get; set; } = 3.5f;

    [Parameter("The time constant of a typical event's rise.", Min = 0, Max = 1000)]
    public Duration Rise { get; set; } = Duration.Seconds(0.07);

    [Parameter("The time constant of a typical event's decay.", Min = 0, Max = 1000)]
    public Duration Decay { get; set; } = Duration.Seconds(0.2);

    [Parameter(
        "Each cell's median over this long is subtracted. Keep it several times an event's length.", Min = 0, Max = 10_000)]
    public Duration BaselineWindow { get; set; } = Duration.Seconds(5);

    public void Run(StageContext context)
    {
        Movie movie = context.Get<Movie>();
        Residual residual = context.Get<Residual>();
        Calibration scale = context.Calibration;
        ActionPotentials spikes = context.Find<ActionPotentials>() ?? new([]);
        int binning = Math.Min(scale.WholePixels(NarrowWidth), Math.Max(1, Math.Min(movie.Height, movie.Width) / 4));
        var cells = new BinnedMovie(residual, binning);
        float[] resting = Binning.Mean(residual.Resting.Span, residual.Height, residual.Width, binning);

        Artefacts? artefacts = context.Find<Artefacts>();
        int window = Math.Max(ShortestBaseline, (int)Math.Round(scale.FramesAtLeast(BaselineWindow, FewestFrames)));
        double narrow = Math.Max(scale.Pixels(NarrowWidth) / binning, Narrowest);
        double wide = Math.Max(scale.PixelsAtLeast(WideWidth, NarrowestWide * binning) / binning, Narrowest);
        var design = new FilterDesign(
            CellNoise.Measure(context, cells, resting, new BlindSpots(movie, artefacts)),
            new Knots(movie.Frames, window, window / MediansPerWindow, overhang: movie.Frames >= 3 * window ? 1 : 0),
            TimeTemplate.Of(scale.FramesAtLeast(Rise, ShortestRise), scale.FramesAtLeast(Decay, ShortestDecay), movie.Frames),
            Spatial(narrow, cells),
            Spatial(wide, cells),
            WideLimit,
            new BlindSpots(movie, artefacts, spikes));

        foreach (ActionPotential spike in spikes.Where(spike => spike.Cell is null))
        {
            var flash = new Box(spike.FirstFrame, spike.LastFrame - spike.FirstFrame + 1, movie.Field);
            context.Reject("during an action potential", flash);
        }

        var responses = new FilterResponses(cells, design);
        var (narrowScale, wideScale) = NoiseScale.Measure(context, responses, resting);
        if (wideScale.Excess > PatternedNoise)
        {
            context.Warn(
                $"The background changes in patterns about {Math.Round(wideScale.Excess)} times as strong as its noise, as " +
                "under slanted bands or after denoising. The threshold follows them, so faint events may be missed.");
        }

        context.Set<SignalMap>(new MatchedMap(movie, responses, narrowScale, wideScale));
    }

    private static float[] Spatial(double width, Movie cells)
    {
        width = Math.Min(width, Math.Max(cells.Height, cells.Width));
        return Filter.Gaussian(width, (int)Math.Round(KernelReach * width));
    }
}
