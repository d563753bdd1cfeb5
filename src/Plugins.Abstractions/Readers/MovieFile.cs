namespace AstroBeats;

/// <summary>A movie as a reader opened it, with what the file says about itself. Its values may include NaN.</summary>
/// <param name="frames">The number of frames.</param>
/// <param name="height">The rows of a frame.</param>
/// <param name="width">The columns of a frame.</param>
/// <param name="info">What the reader understood.</param>
public abstract class MovieFile(int frames, int height, int width, MovieInfo info) : Movie(frames, height, width), IDisposable
{
    /// <summary>What the reader understood.</summary>
    public MovieInfo Info { get; } = info;

    /// <summary>
    /// False when reading a few rows costs as much as decoding the frame. The host then decodes each frame only once.
    /// </summary>
    public virtual bool ReadsRegionsCheaply => false;

    /// <summary>How the host may call <see cref="FrameSource.Read(int, Region, Span{float})"/>.</summary>
    public virtual MovieAccess Access => MovieAccess.OneAtATime;

    /// <summary>Closes the file.</summary>
    public void Dispose()
    {
        Dispose(true);
        GC.SuppressFinalize(this);
    }

    /// <summary>Closes the file.</summary>
    protected virtual void Dispose(bool disposing)
    {
    }
}
