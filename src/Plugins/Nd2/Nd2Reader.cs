namespace AstroBeats.Plugins.Nd2;

/// <summary>Reads Nikon's ND2, as NIS-Elements has written it since version 2.30.</summary>
public sealed class Nd2Reader : IMovieReader
{
    // The first files were JPEG 2000 containers.
    private static ReadOnlySpan<byte> OldSignature => [0, 0, 0, 12, (byte)'j', (byte)'P', 32, 32];

    public bool CanRead(string path, ReadOnlySpan<byte> header) => header.StartsWith(Chunks.Magic)
        || (header.StartsWith(OldSignature) && path.EndsWith(".nd2", StringComparison.OrdinalIgnoreCase));

    public MovieFile Open(string path, MovieSelection selection)
    {
        var file = new InputFile(path);
        try
        {
            return file.Header().AsSpan().StartsWith(OldSignature)
                ? throw Refusal(path, "an old Nikon ND2 file, of JPEG 2000 frames")
                : Nd2Stack.Open(new Chunks(file), selection);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    internal static InputException Refusal(string path, string variant) => new(
        path,
        $"It is {variant}, which cannot be read directly.",
        "Export it as TIFF from NIS-Elements, or convert it with Bio-Formats: `bfconvert INPUT movie.ome.tif`.");
}
