using System.Runtime.CompilerServices;

namespace AstroBeats.Plugins;

/// <summary>
/// At each cell, the response of greater magnitude, in σ. Its sign is kept and the noise's skew is taken out,
/// so that a threshold means the same for few photons as for many, and the negated map holds as many false peaks as the map.
/// </summary>
internal sealed class MatchedMap(Movie movie, FilterResponses responses, NoiseScale narrowScale, NoiseScale wideScale)
    : SignalMap(movie, responses.Cells.Binning)
{
    public override void Read(int frame, Region region, Span<float> pixels) => Read(new Box(frame, 1, region)).CopyTo(pixels);

    public override void Scan(Box box, FrameVisitor visit)
    {
        using var factors = new Scratch(box.Region.Area, 2);
        Tiles.Crop(narrowScale.ByCell, Field, box.Region, factors[0]);
        Tiles.Crop(wideScale.ByCell, Field, box.Region, factors[1]);
        responses.Scan(box, (frame, narrow, wide) =>
        {
            Simd.Run(narrow.Length, new Stronger
            {
                Narrow = new Response(narrow, factors[0], narrowScale, frame),
                Wide = new Response(wide, factors[1], wideScale, frame),
                Target = narrow,
            });
            visit(frame, narrow);
        });
    }

    private readonly ref struct Response(ReadOnlySpan<float> values, ReadOnlySpan<float> byCell, NoiseScale scale, int frame)
    {
        private readonly ReadOnlySpan<float> values = values, byCell = byCell;
        private readonly float centre = scale.Centre, now = scale.ByFrame[frame], stretch = scale.Skewness / 6;

        // Cornish-Fisher: noise of skewness γ reaches γ z² / 6 further up than normal noise, and that much less far down.
        // Beyond the reach of noise the correction is a constant factor, which keeps events' shapes.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T InSigma<T>(int index)
            where T : struct, ILanes<T>
        {
            T z = (T.Load(values, index) - T.Fill(centre)) * T.Load(byCell, index) * T.Fill(now);
            T factor = T.Fill(1) + (T.Min(T.Max(z, T.Fill(0) - z), T.Fill(6)) * T.Fill(stretch));
            return T.IfGreater(z, T.Fill(0), z / factor, z * factor);
        }
    }

    private ref struct Stronger : IKernel
    {
        public Response Narrow, Wide;
        public Span<float> Target;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<T>(int index)
            where T : struct, ILanes<T>
        {
            T narrow = Narrow.InSigma<T>(index), wide = Wide.InSigma<T>(index);
            T.IfGreater(wide * wide, narrow * narrow, wide, narrow).Store(Target, index);
        }
    }
}
