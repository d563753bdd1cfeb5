namespace AstroBeats;

/// <summary>How far each voxel stands above its expected value, in units of the noise (σ).</summary>
public abstract class SignalMap : FrameSource
{
    /// <summary>A map of <paramref name="movie"/> whose cells are squares of <paramref name="binning"/> pixels.</summary>
    protected SignalMap(Movie movie, int binning = 1)
        : base(movie.Frames, (movie.Height + binning - 1) / binning, (movie.Width + binning - 1) / binning) => Binning = binning;

    /// <summary>Movie pixels along the side of a cell: pixel (y, x) lies in cell (y / Binning, x / Binning).</summary>
    public int Binning { get; }

    /// <summary>A map with the values of <paramref name="values"/>, pixel for pixel.</summary>
    public static SignalMap FromMovie(Movie values) => new MovieMap(values);

    private sealed class MovieMap(Movie movie) : SignalMap(movie)
    {
        private readonly Movie values = movie;

        public override void Read(int frame, Region region, Span<float> pixels) => values.Read(frame, region, pixels);

        public override void Scan(Box box, FrameVisitor visit) => values.Scan(box, visit);
    }
}
