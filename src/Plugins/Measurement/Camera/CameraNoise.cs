namespace AstroBeats.Plugins;

[Stage("Estimates the camera's offset and gain from how the noise grows with brightness. Put it before motion correction.")]
[Uses<Artefacts>]
[Uses<CameraModel>]
[Makes<CameraModel>]
[Makes<RecordedMovie>]
public sealed class CameraNoise : IStage
{
    [Parameter("The offset is used when its standard error is below this share of the specimen's light.", Min = 0, Max = 1)]
    public double MaxError { get; set; } = 0.1;

    public void Run(StageContext context)
    {
        Movie movie = context.Get<Movie>();
        context.Set(Estimate(context));
        context.Set(new RecordedMovie(movie));
    }

    /// <summary>An earlier stage's model if it knew the offset, and otherwise what the movie tells.</summary>
    internal CameraModel Estimate(StageContext context) =>
        context.Find<CameraModel>() is { Source: not OffsetSource.Assumed } known
        ? known
        : PhotonTransfer.Measure(context, context.Get<Movie>(), MaxError);
}

/// <summary>The movie before any stage resampled it or took light out of it, in which a saturated pixel still shows.</summary>
internal sealed record RecordedMovie(Movie Movie);
