using System.Runtime.CompilerServices;

namespace AstroBeats.Plugins;

/// <summary>A movie less its expected frames, with the gain interpolated between the centres of patches.</summary>
internal sealed class GainResidual : Residual, IHasCells
{
    private readonly Movie movie;
    private readonly RestingImage image;
    private readonly PatchGrid grid;
    private readonly GainField field;
    private readonly GainResidual? coarse;
    private readonly PatchAxis down;
    private readonly PatchAxis across;

    /// <param name="movie">The movie, in pixels or in cells.</param>
    /// <param name="image">Its resting image.</param>
    /// <param name="grid">The patches.</param>
    /// <param name="field">Their gains.</param>
    /// <param name="coarse">The residual of the movie's summary.</param>
    public GainResidual(Movie movie, RestingImage image, PatchGrid grid, GainField field, GainResidual? coarse = null)
        : base(movie, image.Resting)
    {
        this.movie = movie;
        this.image = image;
        this.grid = grid;
        this.field = field;
        this.coarse = coarse;
        down = new PatchAxis(Height, grid.Down);
        across = new PatchAxis(Width, grid.Across);
    }

    public int Binning => coarse?.image.Binning ?? 1;

    public FrameSource Cells => coarse ?? this;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Read(int frame, Region region, Span<float> pixels)
    {
        movie.Read(frame, region, pixels);
        using var rows = new Scratch(region.Width + PatchAxis.Overrun, 2);
        Span<float> gains = stackalloc float[grid.Across + 1];
        Span<float> above = default;
        Span<float> below = default;
        for (int y = region.Top, next = 0; y < region.Bottom; y++)
        {
            var (row, part) = down[y];
            for (next = Math.Max(next, row); next <= row + 1; next++)
            {
                field.GetRow(frame, Math.Min(next, grid.Down - 1), gains);
                across.Spread(gains, region.Left, region.Width, rows[next]);
                above = rows[row];
                below = rows[row + 1];
            }

            int start = Field.IndexOf(y, region.Left);
            Simd.Run(region.Width, new Subtract
            {
                Pixels = pixels[region.IndexOf(y, region.Left)..],
                Resting = image.Resting.AsSpan(start),
                Structure = image.Structure.AsSpan(start),
                Live = image.Live.AsSpan(start),
                Above = above,
                Below = below,
                Part = part,
                Offset = field.Offsets[frame],
            });
        }
    }

    private ref struct Subtract : IKernel
    {
        public Span<float> Pixels;
        public ReadOnlySpan<float> Resting;
        public ReadOnlySpan<float> Structure;
        public ReadOnlySpan<float> Live;
        public ReadOnlySpan<float> Above;
        public ReadOnlySpan<float> Below;
        public float Part;
        public float Offset;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<T>(int index)
            where T : struct, ILanes<T>
        {
            T offset = T.Fill(Offset);
            T gain = Interpolation.Between<T>(Above, Below, Part, index);
            T change = T.Load(Pixels, index) - T.Load(Resting, index);
            (change - (offset * T.Load(Live, index)) - (gain * T.Load(Structure, index))).Store(Pixels, index);
        }
    }
}
