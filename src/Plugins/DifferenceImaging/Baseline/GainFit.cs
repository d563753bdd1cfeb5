using System.Runtime.CompilerServices;

namespace AstroBeats.Plugins;

/// <summary>
/// Fits the gain field over a block of frames. Each patch's least-squares gain is smoothed in space and time with events
/// masked out: unmasked, a bright event drags the gain up and leaves a ring of false ones.
/// </summary>
internal sealed class GainFit(PatchGrid grid, Box block, int step, double sigma, SmoothBaseline settings, BlindSpots blind)
    : IDisposable
{
    // Events are sought in the patches' gains averaged over this share of the time scale each way.
    private const double EventSmoothing = 0.25;

    // If margins took more than this share of the bright patches out of the fit, an event in the rest could set the gain.
    private const double MostHidden = 0.25;

    // With less than this share of the weight left, the specimen is all masked, and the gain stays as it was.
    private const double LeastWeight = 0.02;

    private const int KnotsPerJob = 16;

    private readonly int frames = block.Frames;
    private readonly float[] offsets = new float[block.Frames];
    private readonly float[] common = new float[block.Frames];
    private readonly int[][] hidden = new int[block.Frames][];
    private readonly Scratch gains = new(grid.Count, block.Frames);
    private readonly Scratch misfit = new(grid.Count, block.Frames);
    private readonly Scratch weights = new(grid.Count, block.Frames);
    private readonly Scratch backgrounds = new(grid.Count, block.Frames);
    private readonly Scratch knots = new(grid.Count, ((block.Frames - 1) / step) + 2);

    /// <summary>Reads the block's frame at <paramref name="index"/>. Frames may be measured in parallel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Measure(BinnedMovie cells, int index)
    {
        Span<float> changes = backgrounds[index];
        Span<float> gain = gains[index];
        Span<float> work = weights[index];
        grid.Measure(cells, block.Start + index, changes, gain);
        for (int k = 0; k < grid.DarkPatches.Length; k++)
        {
            work[k] = changes[grid.DarkPatches[k]] / grid.DarkAreas[grid.DarkPatches[k]];
        }

        float offset = offsets[index] = Robust.Median(work[..grid.DarkPatches.Length]);
        for (int patch = 0; patch < gain.Length; patch++)
        {
            changes[patch] = grid.DarkAreas[patch] > 0 ? (changes[patch] / grid.DarkAreas[patch]) - offset : 0;
            gain[patch] = grid.Squares[patch] > 0 ? (gain[patch] - (offset * grid.Sums[patch])) / grid.Squares[patch] : 0;
        }

        hidden[index] = HiddenOn(block.Start + index);
        int count = 0;
        foreach (int patch in grid.BrightPatches)
        {
            work[count] = gain[patch];
            count += Array.BinarySearch(hidden[index], patch) >= 0 ? 0 : 1;
        }

        // An event too slow to be masked can still multiply a faint patch's light many times over, which no swell does.
        float shared = common[index] = Robust.Median(work[..count]);
        Rows.Clamp(gain, shared - settings.MaxSwell, shared + settings.MaxSwell);
    }

    /// <summary>Fits the measured frames, and stores the part that is <paramref name="kept"/>.</summary>
    public void Solve(StageContext context, GainField field, Box kept)
    {
        for (int frame = 0; frame < frames; frame++)
        {
            grid.Squares.CopyTo(weights[frame]);
        }

        // Each fit shows the events more clearly, and the next starts afresh without them.
        Fit(context, passes: 1);
        for (int passes = 2; passes <= 3; passes++)
        {
            EventMask.Apply(
                misfit, frames, Math.Max(1, (int)(EventSmoothing * sigma)), settings.EventThreshold, grid.Squares, weights);
            Fit(context, passes);
        }

        int skipped = kept.Start - block.Start;
        offsets.AsSpan(skipped, kept.Frames).CopyTo(field.Offsets.AsSpan(kept.Start));
        common.AsSpan(skipped, kept.Frames).CopyTo(field.CommonGains.AsSpan(kept.Start));
        for (int knot = 0; knot <= ((kept.Frames - 1) / step) + 1; knot++)
        {
            knots[(skipped / step) + knot].CopyTo(field.Knot((kept.Start / step) + knot));
        }
    }

    /// <summary>The light that the solved fit does not explain, on the frames that are <paramref name="kept"/>.</summary>
    public IEnumerable<Artefact> Unexplained(Box kept) => new StrayLight(grid, block.Region)
        .Find(backgrounds, misfit, block, kept, frame => !blind.IsFlashing(frame));

    public void Dispose()
    {
        gains.Dispose();
        misfit.Dispose();
        weights.Dispose();
        backgrounds.Dispose();
        knots.Dispose();
    }

    private int[] HiddenOn(int frame)
    {
        // When a whole frame is hidden its patches still give its common gain, and the smoother weighs it down.
        int[] patches = blind.Interrupts(frame) && !blind.HidesFrame(frame) ? grid.Hidden(blind, frame) : [];
        bool leavesEnough = patches.Count(grid.IsBright) <= MostHidden * grid.BrightPatches.Length;
        return leavesEnough || blind.IsFlashing(frame) ? patches : [];
    }

    private void Fit(StageContext context, int passes)
    {
        for (int frame = 0; frame < frames; frame++)
        {
            foreach (int patch in hidden[frame])
            {
                weights[frame][patch] *= GainSmoother.HiddenWeight;
            }
        }

        // With no knots fitted yet, only the common gain is expected.
        knots.All.Clear();
        for (int frame = 0; frame < frames; frame++)
        {
            Rows.Scale(gains[frame], 1, -common[frame], misfit[frame]);
        }

        FitCommonGain();
        for (int pass = 0; pass < passes; pass++)
        {
            new GainSmoother(grid, block, step, sigma, blind).AddTo(context, knots, misfit, weights);
            ParallelLoop.For(((frames - 1) / step / KnotsPerJob) + 1, context.Threads, UpdateMisfit, null, context.Cancellation);
            FitCommonGain();
        }
    }

    private void UpdateMisfit(int job)
    {
        int first = job * KnotsPerJob;
        using var expected = new Scratch(grid.Count, 2);
        grid.AtCentresOfLight(knots[first], expected[first]);
        for (int frame = first * step; frame < Math.Min(frames, (first + KnotsPerJob) * step); frame++)
        {
            var (knot, past) = Math.DivRem(frame, step);
            if (past == 0)
            {
                grid.AtCentresOfLight(knots[knot + 1], expected[knot + 1]);
            }

            Span<float> target = misfit[frame];
            Rows.Mix(expected[knot], ((float)past / step) - 1, expected[knot + 1], -(float)past / step, target);
            Rows.Add(gains[frame], 1, target);
            Rows.Scale(target, 1, -common[frame], target);
        }
    }

    private void FitCommonGain()
    {
        double least = LeastWeight * Reductions.Sum(grid.Squares);
        for (int frame = 0; frame < frames; frame++)
        {
            float total = (float)Reductions.Sum(weights[frame]);
            float change = total > least
                ? (float)Reductions.Dot(weights[frame], misfit[frame]) / total
                : common[Math.Max(0, frame - 1)] - common[frame];
            common[frame] += change;
            Rows.Scale(misfit[frame], 1, -change, misfit[frame]);
        }
    }
}
