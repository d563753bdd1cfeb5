using System.Runtime.CompilerServices;

namespace AstroBeats.Plugins;

/// <summary>The smoothed square root of a movie, in which shot noise is the same at every brightness.</summary>
internal sealed class StabilizedMovie(Movie movie, double smoothing) : Movie(movie.Frames, movie.Height, movie.Width)
{
    private const int SampledFrames = 8;

    private readonly float[] weights = Filter.Gaussian(smoothing, (int)Math.Ceiling(2 * smoothing));

    // A movie with negative values is lifted first: the root would otherwise flatten them all to zero.
    private readonly float floor =
        Math.Min(0, Tiles.Spread(movie.Frames, SampledFrames).Min(frame => movie.ReadFrame(frame).Min()));

    public override void Read(int frame, Region region, Span<float> pixels)
    {
        Region grown = region.Grow(weights.Length / 2).Intersect(Field);
        using var roots = new Scratch(grown.Area);
        movie.Read(frame, grown, roots.Span);
        Simd.Run(grown.Area, new RootKernel { Values = roots.Span, Floor = floor });
        Filter.Smooth(roots.Span, grown, weights, pixels, region);
    }

    private ref struct RootKernel : IKernel
    {
        public Span<float> Values;
        public float Floor;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<T>(int index)
            where T : struct, ILanes<T> => T.Sqrt(T.Max(T.Load(Values, index) - T.Fill(Floor), T.Fill(0))).Store(Values, index);
    }
}
