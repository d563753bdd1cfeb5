namespace AstroBeats.Simulator;

/// <summary>A door opens for some seconds. Its light is brighter on one side of the field, and flickers a little.</summary>
internal sealed class RoomLight : Lighting
{
    private const double SecondsApart = 18;

    // The light at the field's edges differs from that at its centre by up to this share.
    private const double Tilt = 0.5;

    private readonly Scene scene;
    private readonly Place slope;
    private readonly Oscillation flicker;
    private readonly List<(int Start, int End, double Photons)> spells = [];

    public RoomLight(Scene scene, Random random)
    {
        this.scene = scene;
        slope = default(Place).Step(random.Angle(), 2 * Tilt / Math.Max(scene.Field.Height, scene.Field.Width));
        flicker = Oscillation.Draw(random, 0.08, shortest: 0.25, longest: 0.45);
        foreach (int wanted in scene.Timetable.Moments(SecondsApart, random))
        {
            int frames = Math.Min(scene.WholeFrames(random.Between(2, 6)), scene.Settings.Frames / 4);
            double photons = scene.Photons * random.Between(0.25, 0.7);
            if (scene.Timetable.Reserve(wanted, frames) is int start)
            {
                spells.Add((start, start + frames, photons));
                scene.Note(Traits.RoomLight, start, frames);
            }
        }
    }

    protected override void Light(int frame, int y, int left, Span<float> row)
    {
        foreach (var spell in spells.Where(spell => frame >= spell.Start && frame < spell.End))
        {
            double photons = spell.Photons * (1 + flicker.At(scene.Seconds(frame)));
            double atRow = 1 + (slope.Y * (y - (scene.Field.Height / 2.0)));
            for (int i = 0; i < row.Length; i++)
            {
                row[i] += (float)(photons * (atRow + (slope.X * (left + i - (scene.Field.Width / 2.0)))));
            }
        }
    }
}
