namespace AstroBeats.Formats;

/// <summary>Finds the reader for a path and opens it.</summary>
internal static class MovieOpener
{
    /// <summary>Opens a file, folder or glob as one movie whose regions are cheap to read from any thread.</summary>
    public static MovieFile Open(string path, MovieSelection selection, IEnumerable<IMovieReader> pluginReaders)
    {
        byte[] header = new byte[4096];
        using (var file = File.OpenHandle(path))
        {
            Array.Resize(ref header, RandomAccess.Read(file, header, 0));
        }

        return pluginReaders.FirstOrDefault(reader => reader.CanRead(path, header))?.Open(path, selection)
            ?? throw new InputException(path, "The format is not known.", "Convert it to TIFF.");
    }
}
