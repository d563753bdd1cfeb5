namespace AstroBeats.Simulator;

/// <summary>Keeps action potentials and abrupt faults apart in time, so that each has one right answer.</summary>
internal sealed class Timetable
{
    private const double GapSeconds = 0.4;

    private readonly bool[] taken;
    private readonly double frameRate;
    private readonly int gap;

    public Timetable(SimulationSettings settings, IEnumerable<ActionPotential> spikes)
    {
        taken = new bool[settings.Frames];
        frameRate = settings.FrameRate;
        gap = (int)Math.Ceiling(GapSeconds * frameRate);
        foreach (ActionPotential spike in spikes)
        {
            Take(spike.FirstFrame, spike.LastFrame - spike.FirstFrame + 1);
        }
    }

    /// <summary>Frames about <paramref name="seconds"/> apart, but not evenly: at least one, and none at the very ends.</summary>
    public int[] Moments(double seconds, Random random, int atLeast = 1)
    {
        int count = Math.Max(atLeast, (int)Math.Round(taken.Length / frameRate / seconds));
        return [.. Enumerable.Range(0, count)
            .Select(index => (int)(taken.Length * (index + random.Between(0.25, 0.75)) / count))];
    }

    /// <summary>
    /// Takes the free run of frames that starts nearest to <paramref name="wanted"/>. Null if there is no room.
    /// </summary>
    public int? Reserve(int wanted, int frames)
    {
        for (int distance = 0; distance < taken.Length; distance++)
        {
            foreach (int start in (ReadOnlySpan<int>)[wanted + distance, wanted - distance])
            {
                if (start >= gap && start + frames + gap <= taken.Length && IsFree(start, frames))
                {
                    Take(start, frames);
                    return start;
                }
            }
        }

        return null;
    }

    public bool IsFree(int start, int frames) => !taken.AsSpan(start, frames).Contains(true);

    /// <summary>Takes these frames, and a gap on each side.</summary>
    public void Take(int start, int frames) =>
        taken.AsSpan(Math.Max(0, start - gap)..Math.Min(taken.Length, start + frames + gap)).Fill(true);
}
