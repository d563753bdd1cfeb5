using System.Text;

namespace AstroBeats.Formats;

/// <summary>Says what a file that no reader takes is, and how to turn it into one that can be read.</summary>
internal static class ForeignFormats
{
    private const string BioFormats = "Convert it to OME-TIFF with Bio-Formats: `bfconvert INPUT movie.ome.tif`, or in Fiji "
        + "Plugins > Bio-Formats > Importer, then File > Save As > Tiff. A reader plugin can also add the format.";

    private const string Video = "Convert it: open it in Fiji and use File > Save As > Tiff, or run "
        + "`ffmpeg -i INPUT -pix_fmt gray16le frames/%06d.tif` and give that folder. Prefer the original: video often loses detail.";

    private const string Picture =
        "Convert it: open it in Fiji (File > Import > Image Sequence for a folder) and use File > Save As > Tiff.";

    public static InputException Explain(string path, byte[] header)
    {
        string start = Encoding.Latin1.GetString(header, 0, Math.Min(64, header.Length));
        string extension = Path.GetExtension(path).ToLowerInvariant();
        bool At(int offset, string magic) =>
            start.AsSpan(Math.Min(offset, start.Length)).StartsWith(magic, StringComparison.Ordinal);
        (string? name, string remedy) = extension switch
        {
            _ when At(0, "version https://git-lfs") => ("a Git LFS pointer", "Fetch the movie with `git lfs pull`."),
            _ when At(0, "\0\u0005\u0016\u0007") => ("a macOS resource fork", "Give the file of the same name without '._'."),
            _ when At(0, "\u00DA\u00CE\u00BE\u000A") || extension == ".nd2" => ("a Nikon ND2 file", BioFormats),
            _ when At(0, "ZISRAWFILE") || extension == ".czi" => ("a Zeiss CZI file", BioFormats),
            _ when (At(0, "p\0\0\0") && At(8, "*")) || extension == ".lif" => ("a Leica LIF file", BioFormats),
            _ when At(0, "OLYMPUSRAWFORMAT") || extension is ".oir" or ".oib" or ".oif" or ".vsi" =>
                ("an Olympus file", BioFormats),
            _ when (At(0, "RIFF") && At(8, "AVI ")) || extension == ".avi" => ("an AVI video", Video),
            _ when At(4, "ftyp") || extension is ".mkv" or ".mov" => ("a video", Video),
            _ when At(0, "\u0089PNG") || At(0, "\u00FF\u00D8\u00FF") || At(0, "GIF8") => ("a PNG, JPEG or GIF picture", Picture),
            _ when At(0, "MATLAB") => ("a MATLAB file from before version 7.3", "Save it again with `save -v7.3`."),
            ".npz" => ("an archive of NumPy arrays", "Unzip it, and give one of its .npy files."),
            _ when At(0, "PK\u0003\u0004") || At(0, "\u001F\u008B") => ("a compressed archive", "Unpack it first."),
            ".ome" or ".xml" or ".nd" => ("metadata", "Give one of the movie's TIFF files, or their folder."),
            _ => (null, ""),
        };
        return name is null
            ? new(path, "It is not a TIFF, HDF5 or .npy file, or its start is damaged.", "Copy it again, or convert it with Fiji.")
            : new(path, $"It is {name}, which cannot be read directly.", remedy);
    }
}
