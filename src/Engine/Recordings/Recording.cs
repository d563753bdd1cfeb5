namespace AstroBeats.Engine;

/// <summary>An open movie with its scale and origin, ready for the runner.</summary>
internal sealed class Recording : IDisposable
{
    private readonly MovieFile? file;

    private Recording(Movie movie, InputRecord input, CalibrationRecord scale, IReadOnlyList<string> warnings, MovieFile? file)
    {
        Movie = movie;
        Input = input;
        Scale = scale;
        Warnings = warnings;
        Files = file?.Info.Files ?? [];
        this.file = file;
    }

    /// <summary>The frames, with every value finite.</summary>
    public Movie Movie { get; }

    public InputRecord Input { get; }

    public CalibrationRecord Scale { get; }

    public Calibration Calibration => Scale.Scale;

    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The files that hold the frames, which no output may overwrite.</summary>
    public IReadOnlyList<string> Files { get; }

    public static Recording Open(string path, RecordingOptions options, IEnumerable<IMovieReader> pluginReaders)
    {
        MovieFile file = MovieOpener.Open(path, options.Selection, pluginReaders);
        try
        {
            MovieInfo info = file.Info;
            var warnings = new List<string>(info.Warnings);
            CalibrationRecord scale = CalibrationChoice.Decide(info, options, warnings);
            string fingerprint = Fingerprint.Of(file, path);
            var input = new InputRecord(
                Path.GetFullPath(path), fingerprint, info.Format, info.SampleType, file.Frames, file.Height, file.Width,
                options.Selection);
            input = input with { ImagesPerFrame = info.Channels * info.Planes };
            Movie movie = info.SampleType.StartsWith("float", StringComparison.Ordinal)
                ? new FilledMovie(file, path, warnings)
                : file;
            return new Recording(movie, input, scale, warnings, file).Excluding(options.Excluded);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    /// <summary>The movie of a saved result, as it was opened then.</summary>
    /// <param name="record">The result's record.</param>
    /// <param name="moved">Where the movie is now; null for where it was.</param>
    /// <param name="pluginReaders">The plugins' readers.</param>
    /// <exception cref="InputException">It is gone, or is not the same movie.</exception>
    public static Recording Reopen(RunRecord record, string? moved, IEnumerable<IMovieReader> pluginReaders)
    {
        string path = moved ?? record.Input.Path;
        Recording recording = Open(path, RecordingOptions.Of(record), pluginReaders);
        if (recording.Input.Fingerprint == record.Input.Fingerprint && recording.Input.Bounds == record.Input.Bounds)
        {
            return recording;
        }

        recording.Dispose();
        throw new InputException(
            path, "It is not the movie that was analysed, or it has changed since.", "Give that one with --movie.");
    }

    /// <summary>A recording of a movie that is computed or in memory. Its values must be finite.</summary>
    public static Recording Of(Movie movie, Calibration calibration, string name = "movie") => new(
        movie,
        new InputRecord(name, "", "memory", "float32", movie.Frames, movie.Height, movie.Width, new MovieSelection()),
        new CalibrationRecord(calibration.PixelSize, "given", calibration.FrameRate, "given")
        {
            PixelAspect = calibration.PixelAspect,
            FrameTimes = calibration.FrameTimes,
        },
        [],
        null);

    /// <summary>This recording with frames kept out of the analysis. It takes over the open file.</summary>
    /// <exception cref="InputException">Too few frames would be left.</exception>
    public Recording Excluding(FrameRanges frames)
    {
        List<string> warnings = [.. Warnings];
        InputRecord input = Input with { Excluded = ExcludedFrames.Choose(frames, Input, warnings) };
        return new Recording(Movie, input, Scale, warnings, file);
    }

    /// <summary>A recording with this one's scale and excluded frames, but other pixels.</summary>
    public Recording Showing(Movie other) => new(other, Input, Scale, [], null);

    public void Dispose() => file?.Dispose();
}
