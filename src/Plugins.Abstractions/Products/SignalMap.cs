namespace AstroBeats;

/// <summary>How far each voxel stands above its expected value, in units of the noise (σ).</summary>
public abstract class SignalMap : FrameSource
{
    /// <summary>A map of <paramref name="movie"/> whose cells are squares of <paramref name="binning"/> pixels.</summary>
    protected SignalMap(Movie movie, int binning = 1)
        : base(movie.Frames, movie.Height / binning, movie.Width / binning) => Binning = binning;

    /// <summary>Movie pixels along the side of a cell. Rows and columns that do not fill a cell are left out.</summary>
    public int Binning { get; }

    /// <summary>The cell that holds a voxel of the movie, or the nearest one.</summary>
    public Voxel CellOf(Voxel voxel) =>
        new(voxel.Frame, Math.Clamp(voxel.Y / Binning, 0, Height - 1), Math.Clamp(voxel.X / Binning, 0, Width - 1));

    /// <summary>The cells that hold a box of the movie.</summary>
    public Box CellsOf(Box box)
    {
        Voxel first = new(box.Start, box.Region.Top, box.Region.Left);
        Voxel last = new(box.End - 1, box.Region.Bottom - 1, box.Region.Right - 1);
        return Box.Around([CellOf(first), CellOf(last)]);
    }

    /// <summary>A map with the values of <paramref name="values"/>, pixel for pixel.</summary>
    public static SignalMap FromMovie(Movie values) => new MovieMap(values);

    private sealed class MovieMap(Movie movie) : SignalMap(movie)
    {
        private readonly Movie values = movie;

        public override void Read(int frame, Region region, Span<float> pixels) => values.Read(frame, region, pixels);

        public override void Scan(Box box, FrameVisitor visit) => values.Scan(box, visit);
    }
}
