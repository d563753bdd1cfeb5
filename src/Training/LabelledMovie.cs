using AstroBeats.Engine;

namespace AstroBeats.Training;

/// <summary>A result folder as a source of labels: its events as reviewed, and the movie behind them.</summary>
/// <param name="Folder">The result folder.</param>
/// <param name="Result">What the run found.</param>
/// <param name="Events">The events that stand. One that the review added has no voxels until its folder is written again.</param>
/// <param name="Rejected">The events that the review rejected.</param>
internal sealed record LabelledMovie(string Folder, MovieResult Result, Events Events, IReadOnlyList<Transient> Rejected)
{
    public InputRecord Input => Result.Record.Input;

    public static LabelledMovie Read(string path, Action<string> warn, CancellationToken cancellation)
    {
        string folder = ResultReader.FolderOf(path);
        MovieResult result = ResultReader.Read(folder, masks: true, cancellation);
        if (!result.Record.Files.ContainsKey(ResultFiles.Labels) || !File.Exists(Path.Combine(folder, ResultFiles.Labels)))
        {
            throw new InputException(
                folder, $"The result has no {ResultFiles.Labels} to learn from.", "Run the movie again, with labels in --write.");
        }

        // Opening refuses a damaged review, which reading only warns of: labels without it would teach the wrong thing.
        var review = Review.Open(folder, result.Record.Input);
        foreach (string warning in review.Warnings)
        {
            warn(warning);
        }

        IEnumerable<Transient> rejected = result.Review.Entries.Where(reviewed => !reviewed.Stands)
            .Select(reviewed => reviewed.Detected ?? new Transient(reviewed.Peak, default));
        return new(folder, result, result.Events, [.. rejected]);
    }

    /// <summary>Opens the movie as the run did, and refuses one that has changed since.</summary>
    public Recording Open(IEnumerable<IMovieReader> readers)
    {
        const string Remedy = "Put the movie back, or run it again where it is now.";
        var options = new RecordingOptions
        {
            Selection = Input.Selection,
            Excluded = Input.Excluded,
            PixelSize = Result.Calibration.PixelSize,
            FrameRate = Result.Calibration.FrameRate,
        };
        Recording recording;
        try
        {
            recording = Recording.Open(Input.Path, options, readers);
        }
        catch (InputException exception) when (!Path.Exists(Input.Path))
        {
            throw new InputException(Folder, $"Its movie is no longer at {Input.Path}.", Remedy, exception);
        }

        if (recording.Input.Fingerprint != Input.Fingerprint || recording.Movie.Bounds != Input.Bounds)
        {
            recording.Dispose();
            throw new InputException(
                Folder,
                $"Its movie {Input.Path} has changed since the run, so the labels may not fit.",
                Remedy);
        }

        return recording;
    }
}
