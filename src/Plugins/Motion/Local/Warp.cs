using System.Runtime.CompilerServices;

namespace AstroBeats.Plugins;

/// <summary>
/// Resamples an image at a shift that varies smoothly over it, by Catmull-Rom interpolation down and then across.
/// </summary>
internal static class Warp
{
    // The cubic reads two pixels each way.
    private const int Taps = 2;

    /// <summary>How far beyond a region <see cref="Apply"/> reads, for shifts of at most this many pixels.</summary>
    public static int Reach(float mostShift) => (int)Math.Ceiling(mostShift) + Taps;

    /// <summary>Copies a region out of an image. What lies beyond the image repeats its edge.</summary>
    public static void CopyPadded(ReadOnlySpan<float> image, Region field, Region region, Span<float> target)
    {
        Region inside = region.Intersect(field);
        int before = inside.Left - region.Left;
        for (int y = region.Top; y < region.Bottom; y++)
        {
            Span<float> row = target.Slice(region.IndexOf(y, region.Left), region.Width);
            image.Slice(field.IndexOf(Math.Clamp(y, 0, field.Height - 1), inside.Left), inside.Width).CopyTo(row[before..]);
            row[..before].Fill(row[before]);
            row[(before + inside.Width)..].Fill(row[before + inside.Width - 1]);
        }
    }

    /// <summary>target(y, x) = source(y + down, x + across), over a region.</summary>
    /// <param name="source">The region grown by <paramref name="reach"/>.</param>
    /// <param name="reach">At least <see cref="Reach"/> of the largest shift.</param>
    /// <param name="grid">The grid of the shifts.</param>
    /// <param name="shifts">The shifts down and across at each node, in pixels.</param>
    /// <param name="region">The pixels wanted.</param>
    /// <param name="target">Receives them.</param>
    public static void Apply(
        ReadOnlySpan<float> source, int reach, NodeGrid grid, float[][] shifts, Region region, Span<float> target)
    {
        var wide = new Region(region.Top, region.Left - reach, region.Height, region.Width + (2 * reach));
        Region inside = wide.Intersect(grid.Field);
        using Scratch down = new(inside.Area);
        using Scratch across = new(region.Area);
        using Scratch line = new(wide.Width);
        grid.Spread(shifts[0], inside, down.Span);
        grid.Spread(shifts[1], region, across.Span);
        int before = inside.Left - wide.Left;
        Span<float> row = line.Span;
        (float Least, float Most) downwards = default, sideways = default;
        for (int y = 0; y < region.Height; y++)
        {
            // Only the whole shifts near those of the rows' own nodes can have any weight.
            if (y % grid.Side == 0)
            {
                Region rows = inside with { Top = region.Top + y, Height = Math.Min(grid.Side, region.Height - y) };
                downwards = grid.Range(shifts[0], rows);
                sideways = grid.Range(shifts[1], rows);
            }

            int centre = ((y + reach) * wide.Width) + before;
            Resample(source, centre, wide.Width, downwards, down.Span.Slice(y * inside.Width, inside.Width), row[before..]);
            row[..before].Fill(row[before]);
            row[(before + inside.Width)..].Fill(row[before + inside.Width - 1]);
            Resample(row, reach, 1, sideways, across.Span.Slice(y * region.Width, region.Width), target[(y * region.Width)..]);
        }
    }

    private static void Resample(
        ReadOnlySpan<float> source,
        int centre,
        int stride,
        (float Least, float Most) range,
        ReadOnlySpan<float> shifts,
        Span<float> target)
    {
        Simd.Run(shifts.Length, new Cubic
        {
            Source = source,
            Centre = centre,
            Stride = stride,
            First = (int)MathF.Floor(range.Least) + 1 - Taps,
            Last = (int)MathF.Ceiling(range.Most) - 1 + Taps,
            Shifts = shifts,
            Target = target,
        });
    }

    // A weight is exactly 0 beyond two pixels, so a value does not depend on how many whole shifts were tried.
    private ref struct Cubic : IKernel
    {
        public ReadOnlySpan<float> Source;
        public ReadOnlySpan<float> Shifts;
        public Span<float> Target;
        public int Centre;
        public int Stride;
        public int First;
        public int Last;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<T>(int index)
            where T : struct, ILanes<T>
        {
            T shift = T.Load(Shifts, index);
            T sum = T.Fill(0);
            for (int whole = First; whole <= Last; whole++)
            {
                T t = T.Min(T.Max(shift - T.Fill(whole), T.Fill(whole) - shift), T.Fill(Taps));
                T near = (((T.Fill(1.5f) * t) - T.Fill(2.5f)) * t * t) + T.Fill(1);
                T far = (((((T.Fill(-0.5f) * t) + T.Fill(2.5f)) * t) - T.Fill(4)) * t) + T.Fill(2);
                sum += T.IfGreater(t, T.Fill(1), far, near) * T.Load(Source, Centre + (whole * Stride) + index);
            }

            sum.Store(Target, index);
        }
    }
}
