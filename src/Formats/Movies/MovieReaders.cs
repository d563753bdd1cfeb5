using System.Collections;

namespace AstroBeats.Formats;

/// <summary>
/// The plugins' readers. A user's are asked before the built-in ones. The shipped ones claim no built-in format,
/// so they are asked last, and opening a TIFF never waits for them to load.
/// </summary>
internal sealed class MovieReaders(IEnumerable<IMovieReader> added, Func<IEnumerable<IMovieReader>> findShipped)
    : IEnumerable<IMovieReader>
{
    private List<IMovieReader>? shipped;

    public List<IMovieReader> Added { get; } = [.. added];

    public List<IMovieReader> Shipped => shipped ??= [.. findShipped()];

    /// <summary>Any other list of readers counts as a user's.</summary>
    public static MovieReaders From(IEnumerable<IMovieReader> readers) => readers as MovieReaders ?? new(readers, () => []);

    public IEnumerator<IMovieReader> GetEnumerator() => Added.Concat(Shipped).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
