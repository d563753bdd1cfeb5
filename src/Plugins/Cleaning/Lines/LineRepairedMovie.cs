using System.Runtime.CompilerServices;

namespace AstroBeats.Plugins;

/// <summary>A movie without its bands of light, and with the resting image in place of its lost lines.</summary>
internal sealed class LineRepairedMovie(Movie movie, Scene scene, FrameFaults[] faults)
    : Movie(movie.Frames, movie.Height, movie.Width)
{
    public override void Read(int frame, Region region, Span<float> pixels)
    {
        movie.Read(frame, region, pixels);
        FrameFaults fault = faults[frame];
        for (int y = region.Top; y < region.Bottom && (fault.Light[0] ?? fault.Light[1]) is not null; y++)
        {
            Span<float> row = pixels.Slice(region.IndexOf(y, region.Left), region.Width);
            ReadOnlySpan<float> structure = scene.Structure.AsSpan(Field.IndexOf(y, region.Left), region.Width);
            if (fault.Light[0] is { } band)
            {
                Rows.Add(structure, -band.Levels[y] * band.Gain, row);
                Rows.Scale(row, 1, -band.Levels[y], row);
            }

            if (fault.Light[1] is { } columns)
            {
                ReadOnlySpan<float> levels = columns.Levels.AsSpan(region.Left);
                Simd.Run(row.Length, new Level { Pixels = row, Levels = levels, Structure = structure, Gain = columns.Gain });
            }
        }

        foreach (var (start, end) in fault.Lost[0].Stretches(Height))
        {
            Rest(fault, new Region(start, 0, end - start, Width).Intersect(region), region, pixels);
        }

        foreach (var (start, end) in fault.Lost[1].Stretches(Width))
        {
            Rest(fault, new Region(0, start, Height, end - start).Intersect(region), region, pixels);
        }
    }

    private void Rest(FrameFaults fault, Region lost, Region region, Span<float> pixels)
    {
        for (int y = lost.Top; y < lost.Bottom && lost.Width > 0; y++)
        {
            Span<float> row = pixels.Slice(region.IndexOf(y, lost.Left), lost.Width);
            int start = Field.IndexOf(y, lost.Left);
            Rows.Mix(scene.Resting.AsSpan(start), 1, scene.Structure.AsSpan(start), fault.Gain - 1, row);
            Rows.Scale(row, 1, fault.Offset, row);
        }
    }

    private ref struct Level : IKernel
    {
        public Span<float> Pixels;
        public ReadOnlySpan<float> Levels;
        public ReadOnlySpan<float> Structure;
        public float Gain;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<T>(int index)
            where T : struct, ILanes<T>
        {
            T excess = T.Load(Levels, index) * (T.Fill(1) + (T.Fill(Gain) * T.Load(Structure, index)));
            (T.Load(Pixels, index) - excess).Store(Pixels, index);
        }
    }
}
