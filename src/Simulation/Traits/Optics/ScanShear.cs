namespace AstroBeats.Simulator;

/// <summary>Breath and heartbeat move the specimen while the beam scans it, so each row is seen at another position.</summary>
internal sealed class ScanShear : Warp
{
    private const double BreathMicrons = 0.26;
    private const double PulseMicrons = 0.11;

    private readonly Scene scene;
    private readonly (Oscillation Swing, double Heading)[] motions;

    public ScanShear(Scene scene, Random random)
        : base(scene.Field, scene.Pixels(BreathMicrons + PulseMicrons))
    {
        this.scene = scene;
        motions =
        [
            (Oscillation.Draw(random, scene.Pixels(BreathMicrons), shortest: 0.45, longest: 0.8), random.Angle()),
            (Oscillation.Draw(random, scene.Pixels(PulseMicrons), shortest: 0.12, longest: 0.17), random.Angle()),
        ];
        scene.Note(Traits.Shear);
    }

    protected override void Displace(int frame, int y, int left, Span<float> down, Span<float> right)
    {
        double seconds = scene.Seconds(frame + ((double)y / scene.Field.Height));
        Place moved = default;
        foreach (var (swing, heading) in motions)
        {
            moved = moved.Step(heading, swing.At(seconds));
        }

        down.Fill((float)moved.Y);
        right.Fill((float)moved.X);
    }
}
