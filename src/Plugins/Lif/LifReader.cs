namespace AstroBeats.Plugins.Lif;

/// <summary>Reads Leica's LIF projects, in which each image series is a position, and LOF files, which hold one.</summary>
public sealed class LifReader : IMovieReader
{
    public bool CanRead(string path, ReadOnlySpan<byte> header) => Container.Recognises(header);

    public MovieFile Open(string path, MovieSelection selection)
    {
        var file = new InputFile(path);
        try
        {
            return LifStack.Open(new Container(file), selection);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }
}
