namespace AstroBeats.Plugins;

[Stage("Subtracts each frame's expected image and divides by the local noise, as published.")]
[Needs<DendriteMask>]
[Makes<SignalMap>]
public sealed class DifferenceImaging : IStage
{
    [Parameter("The expected image follows the brightness of this long a time on each side of the frame.", Min = 0, Max = 1000)]
    public Duration GainRadius { get; set; } = Duration.Frames(1);

    [Parameter("Width of the top-hat that blends the dendrites' gain into the background's.", Min = 0, Max = 1000)]
    public Distance BlendWidth { get; set; } = Distance.Pixels(10);

    [Parameter("Each frame's background median is taken over at most this many evenly spaced pixels.", Unit = "px", Min = 1,
        Max = 1 << 20)]
    public int BackgroundSamples { get; set; } = 8192;

    [Parameter("Width (σ) of the denoising Gaussian. The kernel reaches two widths each way: 5×5 for 1 px.", Min = 0, Max = 100)]
    public Distance Smoothing { get; set; } = Distance.Pixels(1);

    [Parameter("Width of the square over which the noise is averaged.", Min = 0, Max = 1000)]
    public Distance NoiseWidth { get; set; } = Distance.Pixels(5);

    [Parameter("Length of the window for each pixel's median and noise.", Min = 0, Max = 2000)]
    public Duration NoiseWindow { get; set; } = Duration.Frames(30);

    [Parameter("The window's statistics are taken this often, and interpolated between.", Min = 0, Max = 2000)]
    public Duration NoiseStep { get; set; } = Duration.Frames(10);

    public void Run(StageContext context)
    {
        Movie movie = context.Get<Movie>();
        DendriteMask mask = context.Get<DendriteMask>();
        Calibration scale = context.Calibration;

        var levels = FrameLevels.Measure(context, movie, mask, BackgroundSamples);
        var expected = new ExpectedImage(levels, mask, scale.WholeFrames(GainRadius, least: 0), scale.WholePixels(BlendWidth));
        double width = scale.Pixels(Smoothing);
        context.Set<SignalMap>(new DifferenceMap(
            movie,
            expected,
            Filter.Gaussian(width, (int)((2 * width) + 0.5)),
            Filter.TopHat(scale.WholePixels(NoiseWidth)),
            new Knots(movie.Frames, scale.WholeFrames(NoiseWindow, least: 3), scale.WholeFrames(NoiseStep))));
    }
}
