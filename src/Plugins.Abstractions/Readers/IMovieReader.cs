namespace AstroBeats;

/// <summary>
/// Opens a file format. A plugin adds one as a public class with a parameterless constructor;
/// plugins' readers are asked before the built-in ones.
/// </summary>
public interface IMovieReader
{
    /// <summary>Whether the file is in this reader's format, judged by its name and up to 4096 of its first bytes.</summary>
    bool CanRead(string path, ReadOnlySpan<byte> header);

    /// <summary>Opens the selected channel, position and plane, with all its frames. The host applies the frame range.</summary>
    /// <exception cref="InputException">The file is damaged or ambiguous, or lacks what was selected.</exception>
    MovieFile Open(string path, MovieSelection selection);
}
