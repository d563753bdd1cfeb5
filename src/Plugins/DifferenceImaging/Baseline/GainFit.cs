using System.Runtime.CompilerServices;

namespace AstroBeats.Plugins;

/// <summary>
/// Fits the gain field over a block of frames. Each patch's least-squares gain is smoothed in space and time with events
/// masked out: unmasked, a bright event drags the gain up and leaves a ring of false ones.
/// </summary>
internal sealed class GainFit(PatchGrid grid, Box block, int step, double sigma, SmoothBaseline settings, ActionPotentials spikes)
    : IDisposable
{
    private static readonly float[] Blur = Filter.Gaussian(0.8, 2);

    private readonly int frames = block.Frames, knotCount = ((block.Frames - 1) / step) + 2;
    private readonly float[] offsets = new float[block.Frames], common = new float[block.Frames];
    private readonly int[] darkPatches = DarkPatches(grid), brightPatches = BrightPatches(grid);
    private readonly Scratch gains = new(grid.Count, block.Frames), misfit = new(grid.Count, block.Frames), weights = new(grid.Count, block.Frames);
    private readonly Scratch knots = new(grid.Count, ((block.Frames - 1) / step) + 2);

    /// <summary>Reads the block's frame at <paramref name="index"/>. Frames may be measured in parallel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Measure(Movie movie, int index)
    {
        Span<float> changes = misfit[index], gain = gains[index], work = weights[index];
        grid.Measure(movie, block.Start + index, changes, gain);
        for (int k = 0; k < darkPatches.Length; k++)
        {
            work[k] = changes[darkPatches[k]] / grid.DarkAreas[darkPatches[k]];
        }

        float offset = offsets[index] = Robust.Median(work[..darkPatches.Length]);
        for (int patch = 0; patch < gain.Length; patch++)
        {
            gain[patch] = grid.Squares[patch] > 0 ? (gain[patch] - (offset * grid.Sums[patch])) / grid.Squares[patch] : 0;
        }

        for (int k = 0; k < brightPatches.Length; k++)
        {
            work[k] = gain[brightPatches[k]];
        }

        // An event too slow to be masked can still multiply a faint patch's light many times over, which no swell does.
        float shared = common[index] = Robust.Median(work[..brightPatches.Length]);
        Rows.Clamp(gain, shared - settings.MaxSwell, shared + settings.MaxSwell);
    }

    /// <summary>Fits the measured frames, and stores the part that is <paramref name="kept"/>.</summary>
    public void Solve(GainField field, Box kept)
    {
        for (int frame = 0; frame < frames; frame++)
        {
            grid.Squares.CopyTo(weights[frame]);
        }

        // Each fit shows the events more clearly, and the next starts afresh without them.
        Fit(passes: 1);
        for (int passes = 2; passes <= 3; passes++)
        {
            EventMask.Apply(misfit, frames, Math.Max(1, (int)(sigma / 4)), settings.EventThreshold, grid.Squares, weights);
            Fit(passes);
        }

        int skipped = kept.Start - block.Start;
        offsets.AsSpan(skipped, kept.Frames).CopyTo(field.Offsets.AsSpan(kept.Start));
        common.AsSpan(skipped, kept.Frames).CopyTo(field.CommonGains.AsSpan(kept.Start));
        for (int knot = 0; knot <= ((kept.Frames - 1) / step) + 1; knot++)
        {
            knots[(skipped / step) + knot].CopyTo(field.Knot((kept.Start / step) + knot));
        }
    }

    public void Dispose()
    {
        gains.Dispose();
        misfit.Dispose();
        weights.Dispose();
        knots.Dispose();
    }

    private static int[] DarkPatches(PatchGrid grid)
    {
        float enough = Math.Max(1, grid.DarkAreas.Max() / 4);
        return [.. Enumerable.Range(0, grid.Count).Where(patch => grid.DarkAreas[patch] >= enough)];
    }

    private static int[] BrightPatches(PatchGrid grid)
    {
        float least = Robust.Quantile([.. grid.Squares], 0.75);
        return [.. Enumerable.Range(0, grid.Count).Where(patch => grid.Squares[patch] >= least)];
    }

    private void Fit(int passes)
    {
        knots.All.Clear();
        UpdateMisfit();
        FitCommonGain();
        for (int pass = 0; pass < passes; pass++)
        {
            AddSmoothedMisfit();
            UpdateMisfit();
            FitCommonGain();
        }
    }

    private void UpdateMisfit()
    {
        using var expected = new Scratch(grid.Count, 2);
        grid.AtCentresOfLight(knots[0], expected[0]);
        for (int frame = 0; frame < frames; frame++)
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
        for (int frame = 0; frame < frames; frame++)
        {
            float total = (float)Reductions.Sum(weights[frame]);
            float change = total > 0 ? (float)Reductions.Dot(weights[frame], misfit[frame]) / total : 0;
            common[frame] += change;
            Rows.Scale(misfit[frame], 1, -change, misfit[frame]);
        }
    }

    // A weighted straight line in time around each knot, so that the fit keeps its slope at the movie's ends and across
    // masked stretches. Applying it again to what is left sharpens the fit without letting events in.
    private void AddSmoothedMisfit()
    {
        int reach = (int)Math.Ceiling(2.5 * sigma);
        float[] gaussian = Filter.Gaussian(sigma, reach), taps = new float[gaussian.Length];
        int[] offsetsInTime = new int[gaussian.Length];
        var patches = new Region(0, 0, grid.Down, grid.Across);
        using Scratch work = new(grid.Count), weightMoments = new(grid.Count, 3), misfitMoments = new(grid.Count, 2);
        for (int frame = 0; frame < frames; frame++)
        {
            Rows.Multiply(misfit[frame], weights[frame], misfit[frame]);
        }

        void Smooth(Scratch source, Span<float> target)
        {
            WeightedSum.Compute(source.All, offsetsInTime, taps, work.Span);
            Filter.Smooth(work.Span, patches, Blur, target, patches);
        }

        for (int knot = 0; knot < knotCount; knot++)
        {
            for (int k = 0; k < taps.Length; k++)
            {
                // An action potential says little about the gain around it, but is all there is to go on in its midst.
                int frame = (knot * step) - reach + k;
                taps[k] = frame < 0 || frame >= frames ? 0 : gaussian[k] * (spikes.Covers(block.Start + frame) ? 0.01f : 1);
                offsetsInTime[k] = misfit.OffsetOf(Math.Clamp(frame, 0, frames - 1));
            }

            for (int power = 0; power < 3; power++)
            {
                Smooth(weights, weightMoments[power]);
                if (power < 2)
                {
                    Smooth(misfit, misfitMoments[power]);
                }

                for (int k = 0; k < taps.Length; k++)
                {
                    taps[k] *= (float)((k - reach) / sigma);
                }
            }

            AddIntercepts(weightMoments, misfitMoments, knots[knot]);
        }
    }

    private static void AddIntercepts(Scratch weightMoments, Scratch misfitMoments, Span<float> target)
    {
        // The ridge keeps the slope modest where only a frame or two are left to fit.
        const float Ridge = 0.05f;
        Span<float> total = weightMoments[0], time = weightMoments[1], square = weightMoments[2], value = misfitMoments[0], product = misfitMoments[1];
        for (int i = 0; i < target.Length; i++)
        {
            if (total[i] > 1e-30f)
            {
                float when = time[i] / total[i], mean = value[i] / total[i];
                float slope = ((product[i] / total[i]) - (when * mean)) / ((square[i] / total[i]) - (when * when) + Ridge);
                target[i] += mean - (slope * when);
            }
        }
    }
}
