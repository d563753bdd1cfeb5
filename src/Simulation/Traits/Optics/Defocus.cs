using AstroBeats.Imaging;

namespace AstroBeats.Simulator;

/// <summary>Blurs frames that are out of focus. The light spreads, and none is lost.</summary>
internal sealed class Defocus : Effect
{
    private const double SecondsBetweenSnaps = 12;
    private const double SecondsBetweenJolts = 7;

    // A narrower Gaussian, in pixels, gives its neighbours no light.
    private const double LeastSigma = 0.15;

    private readonly Region field;
    private readonly float[] sigmas;

    private Defocus(Region field, float[] sigmas)
        : base(Layer.Optics)
    {
        this.field = field;
        this.sigmas = sigmas;
        Reach = RadiusOf(sigmas.Max());
    }

    public override int Reach { get; }

    /// <summary>The stage creeps out of focus, and an autofocus snaps it back between two frames.</summary>
    public static Defocus Drifting(Scene scene, Random random)
    {
        float[] sigmas = new float[scene.Settings.Frames];
        int[] snaps = [.. scene.Timetable.Moments(SecondsBetweenSnaps, random)
            .Select(wanted => scene.Timetable.Reserve(wanted, 1)).OfType<int>().Order()];
        int start = 0;
        foreach (int end in snaps.Append(sigmas.Length))
        {
            double micronsPerSecond = random.Between(0.025, 0.04);
            for (int frame = start; frame < end; frame++)
            {
                sigmas[frame] = (float)scene.Pixels(micronsPerSecond * scene.Seconds(frame - start));
            }

            scene.Note(Traits.FocusDrift, start, end - start);
            start = end;
        }

        return new Defocus(scene.Field, sigmas);
    }

    /// <summary>A knock throws the focus out at once, and it settles back.</summary>
    public static Defocus Jolting(Scene scene, Random random)
    {
        float[] sigmas = new float[scene.Settings.Frames];
        foreach (int wanted in scene.Timetable.Moments(SecondsBetweenJolts, random))
        {
            int frames = scene.WholeFrames(random.LogBetween(0.1, 0.9));
            double widest = scene.Pixels(random.Between(0.25, 0.6));
            if (scene.Timetable.Reserve(wanted, frames) is int start)
            {
                for (int frame = 0; frame < frames; frame++)
                {
                    sigmas[start + frame] = (float)(widest * Math.Cos(Math.PI / 2 * frame / frames));
                }

                scene.Note(Traits.FocusJolts, start, frames);
            }
        }

        return new Defocus(scene.Field, sigmas);
    }

    public override void Draw(int frame, Region region, Span<float> pixels, Painter behind)
    {
        float sigma = sigmas[frame];
        if (sigma < LeastSigma)
        {
            behind(frame, region, pixels);
            return;
        }

        Region source = region.Grow(RadiusOf(sigma)).Intersect(field);
        using var sharp = new Scratch(source.Area);
        behind(frame, source, sharp.Span);
        Filter.Smooth(sharp.Span, source, Filter.Gaussian(sigma, RadiusOf(sigma)), pixels, region);
    }

    private static int RadiusOf(double sigma) => (int)Math.Ceiling(Spot.Reach * sigma);
}
