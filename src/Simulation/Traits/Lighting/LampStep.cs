using AstroBeats.Imaging;

namespace AstroBeats.Simulator;

/// <summary>The arc of a lamp jumps: all light steps up, stays there, and later steps down.</summary>
internal sealed class LampStep : Lighting
{
    private readonly List<(int Frame, float Factor)> steps = [];

    public LampStep(Scene scene, Random random)
    {
        (double Share, double Factor)[] planned =
        [
            (random.Between(0.2, 0.4), random.Between(1.2, 1.45)),
            (random.Between(0.65, 0.85), random.Between(0.75, 0.88)),
        ];
        foreach (var (share, factor) in planned)
        {
            if (scene.Timetable.Reserve((int)(share * scene.Settings.Frames), 1) is int frame)
            {
                steps.Add((frame, (float)factor));
                scene.Note(Traits.LampStep, frame, 1);
            }
        }
    }

    protected override void Light(int frame, int y, int left, Span<float> row)
    {
        foreach (var step in steps.Where(step => frame >= step.Frame))
        {
            Rows.Scale(row, step.Factor, 0, row);
        }
    }
}
