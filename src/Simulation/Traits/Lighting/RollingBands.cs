using AstroBeats.Imaging;

namespace AstroBeats.Simulator;

/// <summary>A ripple on the light source beats with a rolling shutter, so bright and dark bands crawl over the rows.</summary>
internal sealed class RollingBands : Lighting
{
    private const double Depth = 0.06;

    // Rectified mains is no pure sine wave.
    private const double OvertoneDepth = 0.02;

    private readonly double cyclesPerRow;
    private readonly double cyclesPerFrame;

    public RollingBands(Scene scene, Random random)
    {
        cyclesPerRow = random.Between(2.2, 6.5) / scene.Field.Height;
        cyclesPerFrame = random.Side() * random.Between(0.06, 0.23);
        scene.Note(Traits.Bands);
    }

    protected override void Light(int frame, int y, int left, Span<float> row)
    {
        double angle = Math.Tau * ((cyclesPerRow * y) + (cyclesPerFrame * frame));
        Rows.Scale(row, (float)(1 + (Depth * Math.Sin(angle)) + (OvertoneDepth * Math.Cos(2 * angle))), 0, row);
    }
}
