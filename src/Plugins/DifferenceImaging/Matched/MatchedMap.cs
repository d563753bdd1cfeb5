using System.Runtime.CompilerServices;

namespace AstroBeats.Plugins;

/// <summary>
/// At each cell, the response of greater magnitude, in σ. Its sign is kept and the noise's skew is taken out,
/// so that a threshold means the same for few photons as for many.
/// </summary>
internal sealed class MatchedMap(Movie movie, FilterResponses responses, NoiseScale narrowScale, NoiseScale wideScale)
    : SignalMap(movie, responses.Cells.Binning)
{
    // Noise never reaches beyond this many σ. From there on the correction is a constant factor, which keeps events' shapes.
    private const float NoiseReach = 7;

    // Sparse photons have no dips to speak of. Stretching them further would only magnify the baseline's errors.
    private const float MostStretch = 1.2f;

    public override void Read(int frame, Region region, Span<float> pixels) => Read(new Box(frame, 1, region)).CopyTo(pixels);

    public override void Scan(Box box, FrameVisitor visit)
    {
        using Scratch narrowCells = Crop(narrowScale, box.Region);
        using Scratch wideCells = Crop(wideScale, box.Region);
        responses.Scan(box, (frame, narrow, wide, skewShare) =>
        {
            Simd.Run(narrow.Length, new Stronger
            {
                Narrow = new Response(narrow, narrowCells, narrowScale.ByFrame[frame], skewShare),
                Wide = new Response(wide, wideCells, wideScale.ByFrame[frame], skewShare),
                Target = narrow,
            });
            visit(frame, narrow);
        });
    }

    private Scratch Crop(NoiseScale scale, Region region)
    {
        var cells = new Scratch(region.Area, 3);
        Tiles.Crop(scale.Centres, Field, region, cells[0]);
        Tiles.Crop(scale.ByCell, Field, region, cells[1]);
        Tiles.Crop(scale.Skewness, Field, region, cells[2]);
        return cells;
    }

    private readonly ref struct Response(ReadOnlySpan<float> values, Scratch cells, float now, float skewShare)
    {
        private readonly ReadOnlySpan<float> values = values;
        private readonly ReadOnlySpan<float> centres = cells[0];
        private readonly ReadOnlySpan<float> byCell = cells[1];
        private readonly ReadOnlySpan<float> skewness = cells[2];
        private readonly float bendPerSkewness = skewShare / 6;

        // Where normal noise reaches s, noise of skewness γ reaches z = s + γ s² / 6 above its median (Cornish and Fisher).
        // For pulses of a photomultiplier that holds however few they are. Solved for s, it gives the divisor here.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T InSigma<T>(int index)
            where T : struct, ILanes<T>
        {
            T one = T.Fill(1);
            T z = (T.Load(values, index) - T.Load(centres, index)) * T.Load(byCell, index) * T.Fill(now);
            T bend = T.Load(skewness, index) * T.Fill(bendPerSkewness);
            T divisor = (one + T.Sqrt(one + (T.Fill(4) * bend * T.Max(z, T.Fill(0))))) * T.Fill(0.5f);
            T above = z / T.Min(divisor, one + (bend * T.Fill(NoiseReach)));
            T below = z * T.Min(one - (bend * z), T.Fill(MostStretch));
            return T.IfGreater(z, T.Fill(0), above, below);
        }
    }

    private ref struct Stronger : IKernel
    {
        public Response Narrow;
        public Response Wide;
        public Span<float> Target;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<T>(int index)
            where T : struct, ILanes<T>
        {
            T narrow = Narrow.InSigma<T>(index);
            T wide = Wide.InSigma<T>(index);
            T.IfGreater(wide * wide, narrow * narrow, wide, narrow).Store(Target, index);
        }
    }
}
