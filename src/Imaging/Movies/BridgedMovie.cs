namespace AstroBeats.Imaging;

/// <summary>
/// A movie whose unusable frames are replaced by the kept frames beside them, mirrored about the gap's nearer end.
/// Brightness and noise then carry on through the gap, so no later estimate needs to know of it.
/// </summary>
public sealed class BridgedMovie : Movie
{
    private readonly Movie movie;
    private readonly int[] sources;

    /// <summary>Bridges the frames of <paramref name="movie"/> that are not kept. If none is kept, nothing changes.</summary>
    public BridgedMovie(Movie movie, Func<int, bool> isKept)
        : base(movie.Frames, movie.Height, movie.Width)
    {
        this.movie = movie;
        sources = [.. Enumerable.Range(0, Frames)];
        int[] kept = Array.FindAll(sources, frame => isKept(frame));
        foreach (var (start, end) in kept.Length == 0 ? [] : Runs.Where(Frames, frame => !isKept(frame)))
        {
            int firstAfter = ~Array.BinarySearch(kept, start);
            for (int frame = start; frame < end; frame++)
            {
                // The frame at the gap's end is the mirror itself, and is not repeated.
                bool fromBefore = end == Frames || (start > 0 && frame - start < end - frame);
                int place = fromBefore ? firstAfter - 2 - (frame - start) : firstAfter + (end - frame);
                sources[frame] = kept[Filter.Mirror(place, kept.Length)];
            }
        }
    }

    /// <summary>The frame of the original movie that a frame shows.</summary>
    public int SourceOf(int frame) => sources[frame];

    /// <inheritdoc/>
    public override void Read(int frame, Region region, Span<float> pixels) => movie.Read(sources[frame], region, pixels);
}
