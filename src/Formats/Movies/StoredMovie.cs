namespace AstroBeats.Formats;

/// <summary>
/// The whole frames of one channel, as a reader found them. Any thread may read it, and its files belong to an
/// <see cref="InputFiles"/>.
/// </summary>
internal abstract class StoredMovie(int frames, int height, int width, MovieInfo info, Findings findings)
    : MovieFile(frames, height, width, info)
{
    public Findings Findings { get; } = findings;

    public override MovieAccess Access => MovieAccess.Parallel;

    /// <summary>
    /// The run of frames around <paramref name="frame"/> that cost no more to decode together than one of them.
    /// </summary>
    public virtual (int Start, int Count) BlockOf(int frame) => (frame, 1);
}
