using System.Runtime.CompilerServices;

namespace AstroBeats.Plugins;

/// <summary>At each cell, the response of greater magnitude, in σ. Keeping its sign leaves the negated map a fair null.</summary>
internal sealed class MatchedMap(Movie movie, FilterResponses responses, NoiseScale scale) : SignalMap(movie, responses.Cells.Binning)
{
    public override void Read(int frame, Region region, Span<float> pixels) => Read(new Box(frame, 1, region)).CopyTo(pixels);

    public override void Scan(Box box, FrameVisitor visit)
    {
        using var factors = new Scratch(box.Region.Area, 2);
        Tiles.Crop(scale.Narrow.ByCell, Field, box.Region, factors[0]);
        Tiles.Crop(scale.Wide.ByCell, Field, box.Region, factors[1]);
        responses.Scan(box, (frame, narrow, wide) =>
        {
            Simd.Run(narrow.Length, new Stronger
            {
                Narrow = narrow,
                Wide = wide,
                NarrowByCell = factors[0],
                WideByCell = factors[1],
                NarrowCentre = scale.Narrow.Centre,
                WideCentre = scale.Wide.Centre,
                NarrowNow = scale.Narrow.ByFrame[frame],
                WideNow = scale.Wide.ByFrame[frame],
            });
            visit(frame, narrow);
        });
    }

    private ref struct Stronger : IKernel
    {
        public Span<float> Narrow;
        public ReadOnlySpan<float> Wide, NarrowByCell, WideByCell;
        public float NarrowCentre, WideCentre, NarrowNow, WideNow;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<T>(int index)
            where T : struct, ILanes<T>
        {
            T narrow = (T.Load(Narrow, index) - T.Fill(NarrowCentre)) * T.Load(NarrowByCell, index) * T.Fill(NarrowNow);
            T wide = (T.Load(Wide, index) - T.Fill(WideCentre)) * T.Load(WideByCell, index) * T.Fill(WideNow);
            T.IfGreater(wide * wide, narrow * narrow, wide, narrow).Store(Narrow, index);
        }
    }
}
