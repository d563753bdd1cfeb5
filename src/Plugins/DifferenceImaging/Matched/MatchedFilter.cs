namespace AstroBeats.Plugins;

[Stage("Filters the residual for the shape of a transient at two widths, and scales it by the movie's own noise.")]
[Needs<Residual>]
[Uses<ActionPotentials>]
[Uses<Drift>]
[Makes<SignalMap>]
public sealed class MatchedFilter : IStage
{
    private const int NoiseFrames = 200;

    [Parameter("Width (σ) of the narrow filter, for events on spines. The map's cells are about this size.", Min = 0, Max = 100)]
    public Distance NarrowWidth { get; set; } = Distance.Microns(0.3);

    [Parameter("Width (σ) of the wide filter, for dendritic and out-of-focus events.", Min = 0, Max = 200)]
    public Distance WideWidth { get; set; } = Distance.Microns(0.75);

    [Parameter("The wide filter clips cells at this, so that a bright event does not swamp its neighbours.", Unit = "σ", Min = 1)]
    public float WideLimit { get; set; } = 3;

    [Parameter("The time constant of a typical event's rise.", Min = 0, Max = 1000)]
    public Duration Rise { get; set; } = Duration.Seconds(0.07);

    [Parameter("The time constant of a typical event's decay.", Min = 0, Max = 1000)]
    public Duration Decay { get; set; } = Duration.Seconds(0.2);

    [Parameter("Each cell's median over this long is subtracted. Keep it several times an event's length.", Min = 0, Max = 10_000)]
    public Duration BaselineWindow { get; set; } = Duration.Seconds(5);

    public void Run(StageContext context)
    {
        Movie movie = context.Get<Movie>();
        Residual residual = context.Get<Residual>();
        Calibration scale = context.Calibration;
        ActionPotentials spikes = context.Find<ActionPotentials>() ?? new([]);
        int binning = Math.Min(scale.WholePixels(NarrowWidth), Math.Max(1, Math.Min(movie.Height, movie.Width) / 4));
        var cells = new BinnedResidual(movie, residual, binning);
        int window = scale.WholeFrames(BaselineWindow, least: 15);
        var design = new FilterDesign(
            Weights(context, cells),
            new Knots(movie.Frames, window, window / 4, overhang: movie.Frames >= 3 * window ? 2 : 0),
            TimeTemplate.Of(scale.Frames(Rise), scale.Frames(Decay), movie.Frames),
            Spatial(scale.Pixels(NarrowWidth) / binning, cells),
            Spatial(scale.Pixels(WideWidth) / binning, cells),
            WideLimit,
            spikes);

        foreach (ActionPotential spike in spikes)
        {
            context.Reject("during an action potential", new Box(spike.FirstFrame, spike.LastFrame - spike.FirstFrame + 1, movie.Field));
        }

        var responses = new FilterResponses(cells, design);
        var (narrow, wide) = NoiseScale.Measure(context, responses, residual);
        context.Set<SignalMap>(new MatchedMap(movie, responses, narrow, wide));
    }

    // Even where pixels are coarse, an event's light reaches its neighbours a little.
    private static float[] Spatial(double width, SignalMap cells)
    {
        width = Math.Clamp(width, 0.6, Math.Max(0.6, Math.Max(cells.Height, cells.Width)));
        return Filter.Gaussian(width, (int)Math.Round(2.4 * width));
    }

    private static void RejectMargins(StageContext context, Box movie, Region steady)
    {
        Region field = movie.Region;
        Region[] margins =
        [
            field with { Height = steady.Top },
            field with { Width = steady.Left },
            field with { Top = steady.Bottom, Height = field.Height - steady.Bottom },
            field with { Left = steady.Right, Width = field.Width - steady.Right },
        ];
        foreach (Region margin in margins.Where(margin => margin.Area > 0))
        {
            context.Reject("margin that drifts out of view", movie with { Region = margin });
        }

        if (steady.Area < 0.85 * field.Area)
        {
            context.Warn($"Motion takes {100 - (100L * steady.Area / field.Area)}% of the field out of view, and nothing is sought there.");
        }
    }

    /// <summary>One over each cell's noise; 0 for cells that never change or that drift takes out of the frame.</summary>
    private static float[] Weights(StageContext context, BinnedResidual cells)
    {
        float[] noise = PixelNoise.Measure(context, cells, NoiseFrames);
        float[] around = Filter.Smooth(noise, cells.Height, cells.Width, Filter.TopHat(3));
        Region steady = SteadyField.Of(context.Get<Movie>().Field, context.Find<Drift>());
        RejectMargins(context, context.Get<Movie>().Bounds, steady);
        for (int i = 0; i < noise.Length; i++)
        {
            // A cell far quieter than its neighbours is clipped or was lucky, and is not trusted to be.
            float sigma = Math.Max(noise[i], 0.85f * around[i]);
            var cell = new Region(i / cells.Width * cells.Binning, i % cells.Width * cells.Binning, cells.Binning, cells.Binning);
            noise[i] = sigma > 1e-30f && cell.Intersect(steady) == cell ? 1 / sigma : 0;
        }

        return noise;
    }
}
