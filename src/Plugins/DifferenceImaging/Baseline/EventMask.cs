using System.Runtime.CompilerServices;

namespace AstroBeats.Plugins;

/// <summary>
/// Marks the patches and frames that hold an event. Only an abrupt rise starts one: masking whatever stands high
/// would hide the crest of a swell from the fit, and so turn it into an event.
/// </summary>
internal static class EventMask
{
    private const int SampledFrames = 100;
    private const float SubsidedSigma = 1;

    /// <param name="misfit">Each patch's departure from the current fit, on each frame.</param>
    /// <param name="frames">The number of frames.</param>
    /// <param name="reach">Frames are averaged this far each way.</param>
    /// <param name="threshold">The rise that starts an event, against the patch's usual rises.</param>
    /// <param name="full">Each patch's weight outside events.</param>
    /// <param name="weights">Receives that weight, or 0, for each frame.</param>
    public static void Apply(Scratch misfit, int frames, int reach, float threshold, float[] full, Scratch weights)
    {
        using Scratch levels = new(full.Length, frames);
        using Scratch usualLevel = new(full.Length, 2);
        using Scratch usualRise = new(full.Length, 2);
        float[] window = Filter.TopHat((2 * reach) + 1);
        int[] offsets = new int[window.Length];
        for (int frame = 0; frame < frames; frame++)
        {
            for (int k = 0; k < window.Length; k++)
            {
                offsets[k] = misfit.OffsetOf(Filter.Mirror(frame - reach + k, frames));
            }

            WeightedSum.Compute(misfit.All, offsets, window, levels[frame]);
        }

        // Each frame's rise waits in its plane of weights until the weights replace it.
        for (int frame = 0; frame < frames; frame++)
        {
            Rows.Mix(levels[Math.Min(frames - 1, frame + reach)], 1, levels[Math.Max(0, frame - reach - 1)], -1, weights[frame]);
        }

        StackMedian.Compute(levels, Tiles.Spread(frames, SampledFrames), usualLevel[0], usualLevel[1]);
        StackMedian.Compute(weights, Tiles.Spread(frames, SampledFrames), usualRise[0], usualRise[1]);
        Rows.Add(usualLevel[1], SubsidedSigma, usualLevel[0]);
        Rows.Add(usualRise[1], threshold, usualRise[0]);
        for (int frame = 0; frame < frames; frame++)
        {
            Simd.Run(full.Length, new Step
            {
                Levels = levels[frame],
                LevelLimits = usualLevel[0],
                RiseLimits = usualRise[0],
                Full = full,
                Previous = frame == 0 ? full : weights[frame - 1],
                Weights = weights[frame],
            });
        }
    }

    private ref struct Step : IKernel
    {
        public ReadOnlySpan<float> Levels;
        public ReadOnlySpan<float> LevelLimits;
        public ReadOnlySpan<float> RiseLimits;
        public ReadOnlySpan<float> Full;
        public ReadOnlySpan<float> Previous;
        public Span<float> Weights;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<T>(int index)
            where T : struct, ILanes<T>
        {
            T lingering =
                T.IfGreater(T.Load(Levels, index), T.Load(LevelLimits, index), T.Load(Previous, index), T.Load(Full, index));
            T.IfGreater(T.Load(Weights, index), T.Load(RiseLimits, index), T.Fill(0), lingering).Store(Weights, index);
        }
    }
}
