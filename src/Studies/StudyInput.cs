namespace AstroBeats.Studies;

/// <summary>An open movie, and the state of its files when it was opened.</summary>
internal sealed record StudyInput(Recording Recording, InputStamp Stamp) : IDisposable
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
            var stamp = new InputStamp(recording.Files.Count > 0 ? recording.Files : [movie.Path], isAlone, cancellation);
            if (threads > 1)
            {
                stamp.ReadAhead();
            }

            return new StudyInput(recording, stamp);
        }
        catch
        {
            recording.Dispose();
            throw;
        }
    }

    public void Dispose() => Recording.Dispose();
}
