namespace AstroBeats.Host.Tui;

/// <summary>What is read from an open movie for the screen, each part in the background when it is first wanted.</summary>
internal sealed class MovieImages(Dispatcher dispatcher, Recording recording)
{
    // Enough to average the noise away, and quick whatever the movie's length.
    private const int MostProjectedFrames = 100;

    private readonly Fetcher<int, float[]> projection = new(dispatcher, 1, _ => Project(recording.Movie));

    public FrameCache Frames { get; } = new(dispatcher, recording.Movie, blockFrames: 4);

    public Fetcher<CropKey, Crop> Crops { get; } = new(dispatcher, 8, key => Crop.Read(
        recording.Movie, recording.Calibration, key.Row, new ReferenceImage(recording.Movie.Field, key.Drift), key.LeftOut));

    /// <summary>The mean of frames spread over the movie; null while it loads.</summary>
    public float[]? Projection => projection.Get(0);

    public string? ProjectionProblem => projection.Problem;

    private static float[] Project(Movie movie)
    {
        int count = Math.Min(MostProjectedFrames, movie.Frames);
        float[] mean = new float[movie.Field.Area];
        float[] pixels = new float[movie.Field.Area];
        for (int index = 0; index < count; index++)
        {
            movie.Read((int)((long)index * movie.Frames / count), movie.Field, pixels);
            Rows.Add(pixels, 1f / count, mean);
        }

        return mean;
    }
}

/// <summary>Stands for an event's crop. Rows are made anew at each decision, while their crops stay the same.</summary>
internal readonly record struct CropKey(EventRow Row, Drift? Drift, FrameRanges LeftOut)
{
    public bool Equals(CropKey other) =>
        Row.Peak == other.Row.Peak
        && Row.Extent == other.Row.Extent
        && ReferenceEquals(Row.Measured?.Trace, other.Row.Measured?.Trace)
        && Drift == other.Drift
        && LeftOut == other.LeftOut;

    public override int GetHashCode() => Row.Peak.GetHashCode();
}
