namespace AstroBeats;

/// <summary>
/// All the images of a file, numbered along its axes, as a reader may return them. The host then chooses the channel, plane
/// and position, applies <c>--axes</c>, and takes the frame rate from the time stamps, just as it does for a TIFF.
/// </summary>
/// <remarks>
/// Where positions differ in size or axes, return the one selected, without an axis of positions, and give their number
/// as <see cref="MovieInfo.Positions"/>. <see cref="MovieInfo.FrameRate"/> is the rate that was asked of the microscope.
/// </remarks>
/// <param name="axes">The axes, from the slowest to the fastest.</param>
/// <param name="height">The rows of an image.</param>
/// <param name="width">The columns of an image.</param>
/// <param name="info">What the reader understood.</param>
public abstract class ImageSet(IReadOnlyList<StackAxis> axes, int height, int width, MovieInfo info)
    : MovieFile(Count(axes), height, width, info)
{
    /// <summary>The axes, from the slowest to the fastest.</summary>
    public IReadOnlyList<StackAxis> Axes { get; } = axes;

    /// <summary>Whether an image was recorded. The host asks once for each that it will read, before it reads any.</summary>
    /// <exception cref="InputException">The image is damaged or cut off. The movie then ends before it.</exception>
    public virtual bool Holds(int image) => true;

    /// <summary>When an image that the file holds was taken, in seconds on any clock; NaN when it does not say.</summary>
    public virtual double TimeOf(int image) => double.NaN;

    // A product that would overflow is far beyond the host's limit, which refuses it.
    private static int Count(IReadOnlyList<StackAxis> axes)
    {
        long count = 1;
        foreach (StackAxis axis in axes)
        {
            count = Math.Min(count * Math.Max(0, axis.Size), int.MaxValue);
        }

        return (int)count;
    }
}
