namespace AstroBeats.Studies;

/// <summary>An open movie, and the state of its files when it was opened.</summary>
internal sealed record StudyInput(Recording Recording, InputStamp Stamp, ReadAhead ReadAhead) : IDisposable
{
    public static StudyInput Open(
        StudyMovie movie,
        RecordingOptions options,
        IEnumerable<IMovieReader> readers,
        int threads,
        bool isAlone,
        CancellationToken cancellation)
    {
        var recording = Recording.Open(movie.Path, options, readers);
        try
        {
            IReadOnlyList<string> files = recording.Files.Count > 0 ? recording.Files : [movie.Path];
            var stamp = new InputStamp(files, isAlone, cancellation);
            if (threads > 1)
            {
                stamp.StartDigest();
            }

            return new StudyInput(recording, stamp, new ReadAhead(files, stamp.Size, recording.Movie.Bounds.Volume));
        }
        catch
        {
            recording.Dispose();
            throw;
        }
    }

    public void Dispose()
    {
        ReadAhead.Dispose();
        Recording.Dispose();
    }
}
