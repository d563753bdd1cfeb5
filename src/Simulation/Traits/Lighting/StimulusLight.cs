namespace AstroBeats.Simulator;

/// <summary>Pulses of a stimulating beam leak through the filters, as a broad patch that starts and stops in mid-scan.</summary>
internal sealed class StimulusLight : Lighting
{
    private const double SecondsApart = 5.5;

    private readonly Place centre;
    private readonly double sigma;
    private readonly double photons;
    private readonly Dictionary<int, (int Top, int Bottom)> litRows = [];

    public StimulusLight(Scene scene, Random random)
    {
        Region field = scene.Field;
        centre = new Place(field.Height * random.Between(0.25, 0.75), field.Width * random.Between(0.25, 0.75));
        sigma = Math.Sqrt(field.Area) * random.Between(0.25, 0.5);
        photons = scene.Photons * random.Between(0.7, 1.6);
        int frames = scene.WholeFrames(random.Between(0.1, 0.3)) + 1;
        foreach (int wanted in scene.Timetable.Moments(SecondsApart, random))
        {
            int switchRow = random.Next(1, field.Height);
            if (scene.Timetable.Reserve(wanted, frames) is int start)
            {
                for (int frame = 0; frame < frames; frame++)
                {
                    litRows[start + frame] = (frame == 0 ? switchRow : 0, frame == frames - 1 ? switchRow : field.Height);
                }

                scene.Note(Traits.StimulusLight, start, frames, hidesEvents: true);
            }
        }
    }

    protected override void Light(int frame, int y, int left, Span<float> row)
    {
        if (litRows.TryGetValue(frame, out var lit) && y >= lit.Top && y < lit.Bottom)
        {
            for (int i = 0; i < row.Length; i++)
            {
                row[i] += (float)(photons * Spot.Shape(centre.DistanceTo(new Place(y, left + i)), sigma));
            }
        }
    }
}
