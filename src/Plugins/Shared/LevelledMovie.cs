namespace AstroBeats.Plugins;

/// <summary>A movie with one level a frame subtracted, and then scaled.</summary>
internal sealed class LevelledMovie(Movie movie, double[] levels, double gain = 1) : Movie(movie.Frames, movie.Height, movie.Width)
{
    private const int FramesPerTask = 32;

    /// <summary>The mean of each frame inside a mask, or over all of it; 0 for an empty mask.</summary>
    public static double[] FrameMeans(StageContext context, Movie movie, DendriteMask? mask = null)
    {
        float[] weights = [.. Enumerable.Range(0, movie.Field.Area).Select(pixel => mask?.Pixels[pixel] == false ? 0f : 1)];
        double[] means = new double[movie.Frames];
        Box[] runs = Tiles.Bands(movie, movie.Height, FramesPerTask);
        context.For(runs.Length, index => movie.Scan(
            runs[index], (frame, pixels) => means[frame] = Reductions.Dot(pixels, weights) / Math.Max(1, mask?.Area ?? weights.Length)));
        return means;
    }

    public override void Read(int frame, Region region, Span<float> pixels)
    {
        movie.Read(frame, region, pixels);
        Rows.Scale(pixels, (float)gain, (float)(-levels[frame] * gain), pixels[..region.Area]);
    }
}
