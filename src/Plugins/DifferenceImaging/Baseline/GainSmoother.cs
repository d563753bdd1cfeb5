namespace AstroBeats.Plugins;

/// <summary>
/// Smooths patches' weighted gains: a Gaussian in space, and a straight line in time around each knot, so that the fit keeps its
/// slope at the movie's ends and across masked stretches. Applied again to what is left, it sharpens without letting events in.
/// </summary>
internal sealed class GainSmoother(PatchGrid grid, Box block, int step, double sigma, BlindSpots blind)
{
    /// <summary>An action potential says little about the gain around it, but is all there is to go on in its midst.</summary>
    public const float HiddenWeight = 0.002f;

    // The Gaussian in time is cut this many σ from its centre. The one in space is counted in patches.
    private const double KernelReach = 2.5;
    private static readonly float[] Blur = Filter.Gaussian(0.8, 2);

    private readonly float[] gaussian = Filter.Gaussian(sigma, (int)Math.Ceiling(KernelReach * sigma));

    /// <summary>Adds the smoothed misfit to each knot. The misfit is overwritten.</summary>
    public void AddTo(StageContext context, Scratch knots, Scratch misfit, Scratch weights)
    {
        for (int frame = 0; frame < block.Frames; frame++)
        {
            Rows.Multiply(misfit[frame], weights[frame], misfit[frame]);
        }

        int count = ((block.Frames - 1) / step) + 2;
        ParallelLoop.For(count, context.Threads, knot => AddTo(knot, misfit, weights, knots[knot]), null, context.Cancellation);
    }

    private void AddTo(int knot, Scratch weightedMisfit, Scratch weights, Span<float> target)
    {
        int reach = gaussian.Length / 2;
        float[] taps = new float[gaussian.Length];
        int[] offsetsInTime = new int[gaussian.Length];
        for (int k = 0; k < taps.Length; k++)
        {
            int frame = (knot * step) - reach + k;
            taps[k] = frame < 0 || frame >= block.Frames ? 0
                : gaussian[k] * (blind.HidesFrame(block.Start + frame) ? HiddenWeight : 1);
            offsetsInTime[k] = weights.OffsetOf(Math.Clamp(frame, 0, block.Frames - 1));
        }

        var patches = new Region(0, 0, grid.Down, grid.Across);
        using Scratch work = new(grid.Count);
        using Scratch weightMoments = new(grid.Count, 3);
        using Scratch misfitMoments = new(grid.Count, 2);
        void Smooth(Scratch source, Span<float> moment)
        {
            WeightedSum.Compute(source.All, offsetsInTime, taps, work.Span);
            Filter.Smooth(work.Span, patches, Blur, moment, patches);
        }

        for (int power = 0; power < 3; power++)
        {
            Smooth(weights, weightMoments[power]);
            if (power < 2)
            {
                Smooth(weightedMisfit, misfitMoments[power]);
            }

            for (int k = 0; k < taps.Length; k++)
            {
                taps[k] *= (float)((k - reach) / sigma);
            }
        }

        AddIntercepts(weightMoments, misfitMoments, target);
    }

    private static void AddIntercepts(Scratch weightMoments, Scratch misfitMoments, Span<float> target)
    {
        // The ridge keeps the slope modest where only a frame or two are left to fit.
        const float Ridge = 0.05f;
        Span<float> total = weightMoments[0];
        Span<float> time = weightMoments[1];
        Span<float> square = weightMoments[2];
        Span<float> value = misfitMoments[0];
        Span<float> product = misfitMoments[1];
        for (int i = 0; i < target.Length; i++)
        {
            if (total[i] > 1e-30f)
            {
                float when = time[i] / total[i];
                float mean = value[i] / total[i];
                float slope = ((product[i] / total[i]) - (when * mean)) / ((square[i] / total[i]) - (when * when) + Ridge);
                target[i] += mean - (slope * when);
            }
        }
    }
}
