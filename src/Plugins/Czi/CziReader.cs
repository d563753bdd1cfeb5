namespace AstroBeats.Plugins.Czi;

/// <summary>Reads Zeiss' CZI, uncompressed or with zstd. Each scene is a position.</summary>
public sealed class CziReader : IMovieReader
{
    public bool CanRead(string path, ReadOnlySpan<byte> header) => header.StartsWith("ZISRAWFILE"u8);

    public MovieFile Open(string path, MovieSelection selection)
    {
        var parts = new Parts(path);
        try
        {
            return CziStack.Open(parts, selection);
        }
        catch
        {
            parts.Dispose();
            throw;
        }
    }

    internal static InputException Refusal(string path, string variant, string inZen = "Export it as OME-TIFF from ZEN") => new(
        path,
        $"It is a Zeiss CZI {variant}, which cannot be read directly.",
        $"{inZen}, or convert it with Bio-Formats: `bfconvert INPUT movie.ome.tif`.");
}
