using System.Runtime.CompilerServices;

namespace AstroBeats.Plugins;

/// <summary>
/// Fits the gain field over a block of frames. Each patch's least-squares gain is smoothed in space and time with events
/// masked out: unmasked, a bright event drags the gain up and leaves a ring of false ones.
/// </summary>
internal sealed class GainFit(PatchGrid grid, Box block, int step, double sigma, float threshold, ActionPotentials spikes) : IDisposable
{
    private static readonly float[] Blur = Filter.Gaussian(0.8, 2);

    private readonly int frames = block.Frames, knotCount = ((block.Frames - 1) / step) + 2;
    private readonly float[] offsets = new float[block.Frames], common = new float[block.Frames];
    private readonly int[] darkPatches = DarkerHalf(grid);
    private readonly Scratch gains = new(grid.Count, block.Frames), misfit = new(grid.Count, block.Frames), weights = new(grid.Count, block.Frames);
    private readonly Scratch knots = new(grid.Count, ((block.Frames - 1) / step) + 2);

    /// <summary>Reads the block's frame at <paramref name="index"/>. Frames may be measured in parallel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Measure(Movie movie, int index)
    {
        Span<float> changes = misfit[index], gain = gains[index], work = weights[index];
        grid.Measure(movie, block.Start + index, changes, gain);
        float offset = 0, shared = 0, total = (float)Reductions.Sum(grid.Squares), sum = (float)Reductions.Sum(grid.Sums);
        for (int round = 0; round < 2 && total > 0; round++)
        {
            shared = ((float)Reductions.Sum(gain) - (offset * sum)) / total;
            for (int k = 0; k < darkPatches.Length; k++)
            {
                int patch = darkPatches[k];
                work[k] = (changes[patch] - (shared * grid.Sums[patch])) / grid.Areas[patch];
            }

            offset = Robust.Median(work[..darkPatches.Length]);
        }

        for (int patch = 0; patch < gain.Length; patch++)
        {
            gain[patch] = grid.Squares[patch] > 0 ? (gain[patch] - (offset * grid.Sums[patch])) / grid.Squares[patch] : 0;
        }

        (offsets[index], common[index]) = (offset, shared);
    }

    /// <summary>Fits the measured frames, and stores the part that is <paramref name="kept"/>.</summary>
    public void Solve(GainField field, Box kept)
    {
        StartFromMedians();
        for (int round = 0; round < 3; round++)
        {
            UpdateMisfit();
            MaskEvents();
            FitCommonGain();
            if (round == 0)
            {
                // The medians served to find the events. They are not smooth in space, so the fit starts afresh.
                knots.All.Clear();
                UpdateMisfit();
                AddSmoothedMisfit();
                UpdateMisfit();
            }

            AddSmoothedMisfit();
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

    private static int[] DarkerHalf(PatchGrid grid)
    {
        float middle = Robust.Median([.. grid.Squares]);
        return [.. Enumerable.Range(0, grid.Count).Where(patch => grid.Squares[patch] <= middle)];
    }

    private void StartFromMedians()
    {
        knots.All.Clear();
        UpdateMisfit();
        int reach = (int)Math.Ceiling(3 * sigma);
        for (int knot = 0; knot < knotCount; knot++)
        {
            int first = Math.Clamp((knot * step) - reach, 0, frames - 1);
            StackMedian.Compute(misfit, Enumerable.Range(first, Math.Min(frames, (knot * step) + reach + 1) - first), knots[knot]);
        }
    }

    private void UpdateMisfit()
    {
        for (int frame = 0; frame < frames; frame++)
        {
            var (knot, past) = Math.DivRem(frame, step);
            Span<float> target = misfit[frame];
            Rows.Mix(knots[knot], ((float)past / step) - 1, knots[knot + 1], -(float)past / step, target);
            Rows.Add(gains[frame], 1, target);
            Rows.Scale(target, 1, -common[frame], target);
        }
    }

    private void MaskEvents()
    {
        // Events are judged against each patch's own scatter, after averaging over about their length.
        int reach = Math.Max(1, (int)(sigma / 4));
        using Scratch averaged = new(grid.Count, frames), statistics = new(grid.Count, 2);
        float[] window = Filter.TopHat((2 * reach) + 1);
        int[] offsetsInTime = new int[window.Length];
        for (int frame = 0; frame < frames; frame++)
        {
            for (int k = 0; k < window.Length; k++)
            {
                offsetsInTime[k] = misfit.OffsetOf(Filter.Mirror(frame - reach + k, frames));
            }

            WeightedSum.Compute(misfit.All, offsetsInTime, window, averaged[frame]);
        }

        StackMedian.Compute(averaged, Tiles.Spread(frames, 128), statistics[0], statistics[1]);
        Rows.Add(statistics[1], threshold, statistics[0]);
        for (int frame = 0; frame < frames; frame++)
        {
            Simd.Run(grid.Count, new Mask { Values = averaged[frame], Limits = statistics[0], Full = grid.Squares, Weights = weights[frame] });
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

    // Normalised convolution. Applying it again to what is left sharpens the fit without letting events in.
    private void AddSmoothedMisfit()
    {
        int reach = (int)Math.Ceiling(2.5 * sigma);
        float[] gaussian = Filter.Gaussian(sigma, reach), taps = new float[gaussian.Length];
        int[] offsetsInTime = new int[gaussian.Length];
        var patches = new Region(0, 0, grid.Down, grid.Across);
        using var work = new Scratch(grid.Count, 3);
        for (int frame = 0; frame < frames; frame++)
        {
            Rows.Multiply(misfit[frame], weights[frame], misfit[frame]);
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

            WeightedSum.Compute(misfit.All, offsetsInTime, taps, work[2]);
            Filter.Smooth(work[2], patches, Blur, work[0], patches);
            WeightedSum.Compute(weights.All, offsetsInTime, taps, work[2]);
            Filter.Smooth(work[2], patches, Blur, work[1], patches);
            Span<float> sums = work[0], totals = work[1], target = knots[knot];
            for (int patch = 0; patch < target.Length; patch++)
            {
                target[patch] += totals[patch] > 0 ? sums[patch] / totals[patch] : 0;
            }
        }
    }

    private ref struct Mask : IKernel
    {
        public ReadOnlySpan<float> Values, Limits, Full;
        public Span<float> Weights;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<T>(int index)
            where T : struct, ILanes<T> =>
            T.IfGreater(T.Load(Values, index), T.Load(Limits, index), T.Fill(0), T.Load(Full, index)).Store(Weights, index);
    }
}
