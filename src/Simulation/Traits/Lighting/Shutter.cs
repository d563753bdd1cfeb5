using AstroBeats.Imaging;

namespace AstroBeats.Simulator;

/// <summary>
/// The shutter opens late, closes early, and closes once in mid-movie. The frame on which it moves is partly lit.
/// </summary>
internal sealed class Shutter : Lighting
{
    private const double LateSeconds = 0.7;
    private const double PauseSeconds = 1.6;
    private const double EarlySeconds = 0.4;

    // No closure takes more than this share of a short movie.
    private const double MostShare = 0.1;

    private readonly Dictionary<int, float> exposures = [];

    public Shutter(Scene scene, Random random)
    {
        int total = scene.Settings.Frames;
        int Length(double seconds) => Math.Clamp(scene.WholeFrames(seconds), 1, (int)(MostShare * total));

        // At the ends it stops short of any action potential.
        int late = Enumerable.Range(0, Length(LateSeconds) + 1).Last(frames => scene.Timetable.IsFree(0, frames));
        int early = Enumerable.Range(0, Length(EarlySeconds) + 1).Last(frames => scene.Timetable.IsFree(total - frames, frames));
        Close(scene, 0, late, random);
        Close(scene, total - early, early, random);
        if (scene.Timetable.Reserve((int)(total * random.Between(0.3, 0.7)), Length(PauseSeconds)) is int start)
        {
            Close(scene, start, Length(PauseSeconds), random);
        }
    }

    protected override void Light(int frame, int y, int left, Span<float> row)
    {
        if (exposures.TryGetValue(frame, out float exposure))
        {
            Rows.Scale(row, exposure, 0, row);
        }
    }

    private void Close(Scene scene, int start, int frames, Random random)
    {
        if (frames == 0)
        {
            return;
        }

        for (int frame = start; frame < start + frames; frame++)
        {
            exposures[frame] = 0;
        }

        exposures.TryAdd(start - 1, (float)random.Between(0.2, 0.8));
        exposures.TryAdd(start + frames, (float)random.Between(0.2, 0.8));
        scene.Timetable.Take(start, frames);
        scene.Note(Traits.Shutter, start - 1, frames + 2, hidesEvents: true);
    }
}
