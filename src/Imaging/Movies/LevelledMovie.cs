namespace AstroBeats.Imaging;

/// <summary>A movie with one level a frame subtracted, and then scaled.</summary>
/// <param name="movie">The movie.</param>
/// <param name="levels">What to subtract from each frame, such as <see cref="Projection.FrameMeans"/>.</param>
/// <param name="gain">What to multiply the rest by.</param>
public sealed class LevelledMovie(Movie movie, double[] levels, double gain = 1) : Movie(movie.Frames, movie.Height, movie.Width)
{
    /// <inheritdoc/>
    public override void Read(int frame, Region region, Span<float> pixels)
    {
        movie.Read(frame, region, pixels);
        Rows.Scale(pixels, (float)gain, (float)(-levels[frame] * gain), pixels[..region.Area]);
    }
}
