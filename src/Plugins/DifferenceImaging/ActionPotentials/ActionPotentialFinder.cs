namespace AstroBeats.Plugins;

[Stage("Finds action potentials, whole, as sudden rises of most of the dendrite mask.")]
[Needs<DendriteMask>]
[Makes<ActionPotentials>]
public sealed class ActionPotentialFinder : IStage
{
    private const int SampledFrames = 50;

    [Parameter("The rise of the dendrites must be this large against their usual changes.", Unit = "σ", Min = 1)]
    public float Threshold { get; set; } = 8;

    [Parameter("The share of the mask that must rise.", Min = 0.05, Max = 1)]
    public double Coverage { get; set; } = 0.5;

    [Parameter("The rise is measured over this time.", Min = 0, Max = 1000)]
    public Duration RiseTime { get; set; } = Duration.Seconds(0.3);

    [Parameter("It ends when it has fallen to this share of its height.", Min = 0, Max = 1)]
    public double EndLevel { get; set; } = 0.04;

    [Parameter("It ends after this long in any case.", Min = 0)]
    public Duration MaxDuration { get; set; } = Duration.Seconds(5);

    [Parameter("A mask that spans less than this is too small to tell an action potential from a local event.", Min = 0)]
    public Distance MinSpan { get; set; } = Distance.Microns(25);

    public void Run(StageContext context)
    {
        double leastSpan = context.Calibration.Pixels(MinSpan);
        var branches = BranchTraces.Measure(context, context.Get<Movie>(), context.Get<DendriteMask>(), leastSpan);
        context.Set(new ActionPotentials(branches is null ? [] : Find(branches, context.Calibration)));
    }

    private List<ActionPotential> Find(BranchTraces branches, Calibration scale)
    {
        int lag = scale.WholeFrames(RiseTime), longest = scale.WholeFrames(MaxDuration), frames = branches.Frames;
        float[] rises = new float[frames];
        for (int frame = 1; frame < frames; frame++)
        {
            rises[frame] = branches.Rise(Math.Max(0, frame - lag), frame, Coverage);
        }

        var (usual, sigma) = Robust.MedianAndSigma([.. rises]);
        float limit = usual + (Threshold * sigma);
        var spikes = new List<ActionPotential>();
        for (int frame = 1; frame < frames; frame++)
        {
            if (!(rises[frame] > limit && rises[frame] > 0))
            {
                continue;
            }

            int before = Math.Max(0, frame - lag), peak = frame, first = frame;
            float Level(int other) => branches.Rise(before, other, 0.5);
            for (; frame + 1 < frames && rises[frame + 1] > (usual + limit) / 2; frame++)
            {
                peak = Level(frame + 1) > Level(peak) ? frame + 1 : peak;
            }

            // Light that returns after a dark frame, or steps up and stays, rises too, but not above what is usual around it.
            int start = Math.Max(0, peak - longest), count = Math.Min(frames, peak + longest + 1) - start;
            float around = Robust.Median(Array.ConvertAll(Tiles.Spread(count, SampledFrames), k => Level(start + k)));
            if (Level(peak) - around < Level(peak) / 4)
            {
                continue;
            }

            int last = peak;
            while (last + 1 < Math.Min(frames, first + longest) && Level(last + 1) > EndLevel * Level(peak))
            {
                last++;
            }

            spikes.Add(new ActionPotential(peak, first - 1, last, branches.ShareRising(before, peak, 3 * sigma)));
        }

        return spikes;
    }
}
