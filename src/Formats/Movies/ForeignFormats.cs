using System.Text;

namespace AstroBeats.Formats;

/// <summary>Says what a file that no reader takes is, and how to turn it into one that can be read.</summary>
internal static class ForeignFormats
{
    private const int MagicBytes = 64;

    private const string BioFormats = "Convert it to OME-TIFF with Bio-Formats: `bfconvert INPUT movie.ome.tif`, or in Fiji "
        + "Plugins > Bio-Formats > Importer, then File > Save As > Tiff. A reader plugin can also add the format.";

    private const string Video = "Convert it: open it in Fiji and use File > Save As > Tiff, or run "
        + "`ffmpeg -i INPUT -pix_fmt gray16le frames/%06d.tif` and give that folder.";

    private const string Picture =
        "Convert it: open it in Fiji (File > Import > Image Sequence for a folder) and use File > Save As > Tiff.";

    public static InputException Explain(string path, byte[] header)
    {
        string start = Encoding.Latin1.GetString(header, 0, Math.Min(MagicBytes, header.Length));
        string extension = Path.GetExtension(path).ToLowerInvariant();
        bool Starts(string magic) => start.StartsWith(magic, StringComparison.Ordinal);
        (string Name, string Remedy)? known = extension switch
        {
            _ when Starts("version https://git-lfs") => ("a Git LFS pointer", "Fetch the movie with `git lfs pull`."),
            _ when Starts("\0\u0005\u0016\u0007") => ("a macOS resource fork", "Give the file of the same name without '._'."),
            _ when Starts("OLYMPUSRAWFORMAT") => ("an Olympus file", BioFormats),
            ".oir" or ".oib" or ".oif" or ".vsi" => ("an Olympus file", BioFormats),
            _ when Starts("DCIMG") => ("a Hamamatsu DCIMG file", BioFormats),
            _ when Starts("Andor Technology") => ("an Andor SIF file", BioFormats),
            ".xlef" or ".xlif" or ".xlcf" or ".xllf" => ("an index of Leica files", "Give the .lof or TIFF files that it lists."),
            ".wmv" or ".mpg" or ".mpeg" or ".flv" => ("a video of another kind than AVI, MP4, MOV or MKV", Video),
            _ when Starts("\u00FF\u00D8\u00FF") || Starts("GIF8") => ("a JPEG or GIF picture", Picture),
            _ when Starts("MATLAB") => ("a MATLAB file from before version 7.3", "Save it again with `save -v7.3`."),
            ".npz" => ("an archive of NumPy arrays", "Unzip it, and give one of its .npy files."),
            _ when Starts("PK\u0003\u0004") || Starts("\u001F\u008B") => ("a compressed archive", "Unpack it first."),
            ".ome" or ".xml" or ".nd" => ("metadata", "Give one of the movie's TIFF files, or their folder."),
            _ => null,
        };
        return known is var (name, remedy)
            ? new InputException(path, $"It is {name}, which cannot be read directly.", remedy)
            : new InputException(
                path,
                "It is not a TIFF, ND2, CZI, LIF, HDF5, .npy, PNG, BMP or video file, or its start is damaged.",
                "Copy it again, or convert it with Fiji.");
    }
}
