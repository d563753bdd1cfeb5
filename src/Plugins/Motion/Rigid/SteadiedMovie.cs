namespace AstroBeats.Plugins;

/// <summary>
/// A movie with each frame's shift undone by Catmull-Rom interpolation, which keeps spines sharp at any fraction.
/// </summary>
internal sealed class SteadiedMovie(Movie movie, Shift[] shifts) : Movie(movie.Frames, movie.Height, movie.Width)
{
    private const int Taps = 4;

    public override void Read(int frame, Region region, Span<float> pixels)
    {
        var (y, x) = shifts[frame];
        int top = region.Top + (int)Math.Floor(y) - 1;
        int left = region.Left + (int)Math.Floor(x) - 1;
        var wanted = new Region(top, left, region.Height + Taps - 1, region.Width + Taps - 1);

        // What lies beyond the frame repeats its edge.
        Region held = Box.Around([Clamp(wanted.Top, wanted.Left), Clamp(wanted.Bottom - 1, wanted.Right - 1)]).Region;
        int before = Math.Clamp(held.Left - wanted.Left, 0, wanted.Width - held.Width);
        using Scratch source = new(held.Area);
        using Scratch line = new(wanted.Width);
        movie.Read(frame, held, source.Span);

        Span<float> down = stackalloc float[Taps];
        Span<float> across = stackalloc float[Taps];
        Span<float> row = line.Span;
        Span<int> offsets = stackalloc int[Taps];
        Weigh(y, down);
        Weigh(x, across);
        for (int i = 0; i < region.Height; i++)
        {
            for (int k = 0; k < Taps; k++)
            {
                offsets[k] = (Math.Clamp(top + i + k, held.Top, held.Bottom - 1) - held.Top) * held.Width;
            }

            WeightedSum.Compute(source.Span, offsets, down, row.Slice(before, held.Width));
            row[..before].Fill(row[before]);
            row[(before + held.Width)..].Fill(row[before + held.Width - 1]);
            WeightedSum.Compute(row, [0, 1, 2, 3], across, pixels.Slice(i * region.Width, region.Width));
        }
    }

    private static void Weigh(double shift, Span<float> weights)
    {
        float f = (float)(shift - Math.Floor(shift));
        weights[0] = ((((-0.5f * f) + 1) * f) - 0.5f) * f;
        weights[1] = (((1.5f * f) - 2.5f) * f * f) + 1;
        weights[2] = ((((-1.5f * f) + 2) * f) + 0.5f) * f;
        weights[3] = ((0.5f * f) - 0.5f) * f * f;
    }

    private Voxel Clamp(int y, int x) => new(0, Math.Clamp(y, 0, Height - 1), Math.Clamp(x, 0, Width - 1));
}
