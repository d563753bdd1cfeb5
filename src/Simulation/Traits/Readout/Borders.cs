using AstroBeats.Imaging;

namespace AstroBeats.Simulator;

/// <summary>
/// Another program has steadied a moving specimen. The strips that each shift uncovered are black, white,
/// or wrapped round from the opposite edge.
/// </summary>
internal sealed class Borders : Effect
{
    private const double WanderMicrons = 0.9;
    private const double ShakeMicrons = 0.35;

    // In a small field the strips stay under this share of its side.
    private const double MostShare = 0.1;

    private readonly Scene scene;
    private readonly Traits filling;
    private readonly int widest;
    private readonly Oscillation[] down;
    private readonly Oscillation[] right;

    public Borders(Scene scene, Random random, Traits filling)
        : base(filling == Traits.WrappedBorders ? Layer.Readout : Layer.Counts)
    {
        this.scene = scene;
        this.filling = filling;
        var (_, _, height, width) = scene.Field;
        widest = (int)Math.Ceiling(Math.Min(scene.Pixels(WanderMicrons + ShakeMicrons), MostShare * Math.Min(height, width)));
        down = DrawMotion(random);
        right = DrawMotion(random);
        Region[] strips =
        [
            new(0, 0, widest, width),
            new(height - widest, 0, widest, width),
            new(0, 0, height, widest),
            new(0, width - widest, height, widest),
        ];
        foreach (Region strip in strips)
        {
            scene.Note(filling, 0, scene.Settings.Frames, strip, hidesEvents: true);
        }
    }

    public override void Draw(int frame, Region region, Span<float> pixels, Painter behind)
    {
        Region field = scene.Field;
        Region covered = field with { Top = ShiftOn(frame, down), Left = ShiftOn(frame, right) };
        Region source = filling == Traits.WrappedBorders && covered.Intersect(region) != region ? field : region;
        using var steady = new Scratch(source.Area);
        behind(frame, source, steady.Span);
        Span<float> image = steady.Span;
        for (int y = region.Top; y < region.Bottom; y++)
        {
            for (int x = region.Left; x < region.Right; x++)
            {
                pixels[region.IndexOf(y, x)] = filling switch
                {
                    _ when covered.Contains(y, x) => image[source.IndexOf(y, x)],
                    Traits.ZeroBorders => 0,
                    Traits.WhiteBorders => scene.Camera.Ceiling,
                    _ => image[source.IndexOf(Wrap(y, covered.Top, field.Height), Wrap(x, covered.Left, field.Width))],
                };
            }
        }
    }

    // A wrapped strip shows what lies just beyond the opposite edge. That edge's mirror image stands in for it.
    private static int Wrap(int index, int shift, int length) =>
        index >= shift && index < length + shift ? index : length - 1 - index;

    private Oscillation[] DrawMotion(Random random) =>
    [
        Oscillation.Draw(random, scene.Pixels(WanderMicrons), shortest: 6, longest: 20),
        Oscillation.Draw(random, scene.Pixels(ShakeMicrons), shortest: 0.3, longest: 0.9),
    ];

    private int ShiftOn(int frame, Oscillation[] motion) =>
        Math.Clamp((int)Math.Round(motion.Sum(part => part.At(scene.Seconds(frame)))), -widest, widest);
}
