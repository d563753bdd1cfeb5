namespace AstroBeats.Plugins;

/// <summary>What a network sees. A model file names its own, so a definition must not change within a format version.</summary>
public enum UNetNormalization
{
    /// <summary>Less a smooth baseline of the frame means, over the mean of the bright voxels (Beaupré et al. 2025).</summary>
    Published,

    /// <summary>Less each pixel's rolling median, over its noise.</summary>
    Noise,
}

/// <summary>The one definition of a network's input: <c>train</c> runs this stage, and <see cref="UNet"/> calls it.</summary>
[Stage("Makes the movie and the foreground that a U-Net sees. `train` runs it to export; UNet needs no such stage before it.")]
[Makes<Movie>, Makes<DendriteMask>]
public sealed class UNetInput : IStage
{
    private const int SampledFrames = 32;
    private const double BaselineStiffness = 1e3;
    private static readonly Duration RestingWindow = Duration.Seconds(3);

    [Parameter("Published scales the whole movie by its bright voxels; Noise gives each pixel's rise in units of its noise.")]
    public UNetNormalization Normalization { get; set; } = UNetNormalization.Noise;

    public void Run(StageContext context)
    {
        context.Set(Normalize(context, Normalization));
        context.Set(FindForeground(context, UNet.DefaultMargin));
    }

    internal static Movie Normalize(StageContext context, UNetNormalization normalization)
    {
        Movie movie = context.Get<Movie>();
        return normalization == UNetNormalization.Published
            ? AsPublished(context, movie)
            : new WeightedMovie(Rise(context), StepNoise.Inverse(context, movie));
    }

    /// <summary>Each pixel's rise over its resting level, in the movie's own units.</summary>
    internal static Movie Rise(StageContext context) =>
        new RestingResidual(context.Get<Movie>(), context.Calibration.WholeFrames(RestingWindow, least: 5));

    /// <summary>
    /// The neuron and a margin. A field with no structure has no background to leave out, and is all foreground.
    /// </summary>
    internal static DendriteMask FindForeground(StageContext context, Distance margin)
    {
        Movie movie = context.Get<Movie>();
        DendriteMask found = Foreground.Find(
            Projection.Mean(context, movie), movie.Height, movie.Width, context.Calibration.WholePixels(margin, least: 0));
        return found.Area > 0 ? found : new([.. Enumerable.Repeat(true, movie.Field.Area)], movie.Height, movie.Width);
    }

    private static LevelledMovie AsPublished(StageContext context, Movie movie)
    {
        double[] baseline = ArPls.Baseline(Projection.FrameMeans(context, movie), BaselineStiffness);
        float[] voxels = [.. Tiles.Spread(movie.Frames, SampledFrames).SelectMany(new LevelledMovie(movie, baseline).ReadFrame)];
        float threshold = Foreground.TriangleThreshold(voxels);
        double bright = voxels.Where(value => value > threshold).DefaultIfEmpty().Average();
        return new LevelledMovie(movie, baseline, bright > 0 ? 1 / bright : 1);
    }

    private sealed class WeightedMovie(Movie movie, float[] weights) : Movie(movie.Frames, movie.Height, movie.Width)
    {
        public override void Read(int frame, Region region, Span<float> pixels) => Read(new Box(frame, 1, region)).CopyTo(pixels);

        public override void Scan(Box box, FrameVisitor visit) => movie.Scan(box, (frame, pixels) =>
        {
            Region region = box.Region;
            for (int y = region.Top; y < region.Bottom; y++)
            {
                Span<float> row = pixels.Slice(region.IndexOf(y, region.Left), region.Width);
                Rows.Multiply(row, weights.AsSpan(Field.IndexOf(y, region.Left)), row);
            }

            visit(frame, pixels);
        });
    }
}
