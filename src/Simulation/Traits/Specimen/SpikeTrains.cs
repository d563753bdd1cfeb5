namespace AstroBeats.Simulator;

/// <summary>Runs of action potentials, each on the decay of the last.</summary>
internal static class SpikeTrains
{
    private const double SecondsApart = 25;
    private const double TailSeconds = 1.7;

    // Each spike of a train adds less than a lone one, as the indicator fills.
    private const double RelativeHeight = 0.6;

    public static void Plan(Scene scene)
    {
        Random random = scene.RandomOf(Traits.SpikeTrains);
        foreach (int wanted in scene.Timetable.Moments(SecondsApart, random))
        {
            int count = random.Next(3, 6);
            int interval = Math.Max(TimeCourse.LeastFramesBetweenPeaks, scene.WholeFrames(random.Between(0.6, 1)));
            int frames = ((count - 1) * interval) + scene.WholeFrames(TailSeconds);
            if (scene.Timetable.Reserve(wanted, frames) is int start)
            {
                for (int spike = 0; spike < count; spike++)
                {
                    scene.Cells[0].Fire(start + (spike * interval), random, RelativeHeight);
                }

                scene.Note(Traits.SpikeTrains, start, frames);
            }
        }
    }
}
