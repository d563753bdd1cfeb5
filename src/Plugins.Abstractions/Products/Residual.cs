namespace AstroBeats;

/// <summary>The movie less the light expected with no transient, in the movie's own units.</summary>
public abstract class Residual : FrameSource
{
    /// <summary>A residual of <paramref name="movie"/>, whose resting image is <paramref name="resting"/>.</summary>
    protected Residual(Movie movie, ReadOnlyMemory<float> resting)
        : base(movie.Frames, movie.Height, movie.Width)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(resting.Length, Field.Area);
        Resting = resting;
    }

    /// <summary>The specimen at rest, row after row.</summary>
    public ReadOnlyMemory<float> Resting { get; }
}
