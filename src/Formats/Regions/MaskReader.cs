namespace AstroBeats.Formats;

/// <summary>Reads a user's region as a mask.</summary>
internal static class MaskReader
{
    public static DendriteMask Read(string path, int height, int width) => ReadImage(path, height, width);

    public static DendriteMask ReadImage(string path, int height, int width)
    {
        using MovieFile image = MovieOpener.Open(path, new MovieSelection(), []);
        return (image.Height, image.Width) == (height, width)
            ? new DendriteMask(Array.ConvertAll(image.ReadFrame(0), value => value > 0), height, width)
            : throw new InputException(path, $"The mask is not {width}×{height} like the movie.", "Draw it on this movie.");
    }
}
