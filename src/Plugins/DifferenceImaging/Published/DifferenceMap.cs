using System.Runtime.CompilerServices;

namespace AstroBeats.Plugins;

/// <summary>The paper's σ: the denoised residual, less its rolling median, over its rolling robust deviation.</summary>
internal sealed class DifferenceMap(Movie source, ExpectedImage expected, float[] gaussian, float[] noiseTopHat, Knots knots)
    : SignalMap(source)
{
    private const float NoNoise = 1e-30f;

    private readonly Movie movie = source;

    public override void Read(int frame, Region region, Span<float> pixels) => Read(new Box(frame, 1, region)).CopyTo(pixels);

    public override void Scan(Box box, FrameVisitor visit)
    {
        Region kept = box.Region;
        Region smoothed = kept.Grow(noiseTopHat.Length / 2).Intersect(Field);
        Region raw = smoothed.Grow(gaussian.Length / 2).Intersect(Field);
        Box centred = knots.Support(box) with { Region = smoothed };
        using var levels = new WindowMedians(knots, smoothed.Area, magnitudes: false);
        using var deviations = new WindowMedians(knots, smoothed.Area, magnitudes: true);
        using var work = new Scratch(smoothed.Area, deviations.Together);

        using var noise = new RollingWindow(
            knots,
            box,
            smoothed.Area,
            (frames, first, count, sigmas) =>
            {
                deviations.Compute(frames, first, count, work);
                for (int knot = first; knot < first + count; knot++)
                {
                    Filter.Smooth(work[knot], smoothed, noiseTopHat, sigmas[knot], kept);
                }
            },
            (frame, pixels, low, high, part) =>
            {
                // Rows that lie end to end in both buffers are done in one go.
                int rows = kept.Width == smoothed.Width ? kept.Height : 1;
                for (int y = 0; y < kept.Height; y += rows)
                {
                    int start = y * kept.Width;
                    Simd.Run(rows * kept.Width, new Normalise
                    {
                        Values = pixels[smoothed.IndexOf(kept.Top + y, kept.Left)..],
                        Low = low[start..],
                        High = high[start..],
                        Part = part,
                        Target = work.Span[start..],
                    });
                }

                visit(frame, work.Span[..kept.Area]);
            },
            deviations.Together);

        using var baseline = new RollingWindow(
            knots,
            centred,
            smoothed.Area,
            levels.Compute,
            (frame, pixels, low, high, part) =>
            {
                Interpolation.Subtract(pixels, low, high, part, noise.Slot(frame));
                noise.Advance(frame);
            },
            levels.Together);

        movie.Scan(knots.Support(centred) with { Region = raw }, (frame, pixels) =>
        {
            expected.SubtractFrom(pixels, frame, raw);
            Filter.Smooth(pixels, raw, gaussian, baseline.Slot(frame), smoothed);
            baseline.Advance(frame);
        });
    }

    private ref struct Normalise : IKernel
    {
        public ReadOnlySpan<float> Values;
        public ReadOnlySpan<float> Low;
        public ReadOnlySpan<float> High;
        public float Part;
        public Span<float> Target;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<T>(int index)
            where T : struct, ILanes<T>
        {
            // A pixel with no noise at all is saturated, blank or filled in, and carries no signal.
            T sigma = Interpolation.Between<T>(Low, High, Part, index) * T.Fill(Robust.MadToSigma);
            T zero = T.Fill(0);
            T.IfGreater(sigma, T.Fill(NoNoise), T.Load(Values, index) / sigma, zero).Store(Target, index);
        }
    }
}
