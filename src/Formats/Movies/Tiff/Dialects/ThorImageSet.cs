using System.Xml.Linq;

namespace AstroBeats.Formats;

/// <summary>
/// ThorImage saves each image in a file named ChanA_WELL_TILE_PLANE_TIME. Only the first file lists the others.
/// Each of those repeats the sizes of the whole set, and gives its own place and time.
/// </summary>
internal static class ThorImageSet
{
    public static bool IsLaterFile(XElement root, TiffIndex index) => index.Pages.Count == 1
        && PixelsOf(root) is { } pixels
        && !pixels.Children("TiffData").Any()
        && pixels.Children("Plane").Count() == 1
        && pixels.Number("SizeT") * pixels.Number("SizeZ") * pixels.Number("SizeC") > index.Pages[0].Format.Samples;

    /// <summary>The OME-XML of the first file of the set that lists this one; null when there is none.</summary>
    public static XElement? FindDescription(string path, InputFiles files)
    {
        string name = Path.GetFileName(path);
        string[] fields = Path.GetFileNameWithoutExtension(name).Split('_');
        if (fields is not [{ Length: > 0 } channel, .. var place, string plane, string time])
        {
            return null;
        }

        // The first file may be that of an earlier channel.
        string ending = string.Join('_', [.. place, First(plane), First(time)]) + Path.GetExtension(name);
        IEnumerable<string> channels = "ABCD".Select(letter => channel[..^1] + letter).Prepend(channel).Distinct();
        return channels.Select(first => OmeFiles.Beside(path, $"{first}_{ending}")).Where(File.Exists)
            .Select(first => OmeDocument.Load(files.Open(first)))
            .FirstOrDefault(root => root?.Descendants().Any(element => element.Text("FileName") == name) == true);

        static string First(string number) => "1".PadLeft(number.Length, '0');
    }

    /// <summary>The time that a file of one image gives for itself, in seconds; NaN when it gives none.</summary>
    public static double TimeOf(TiffIndex index)
    {
        string? xml = index.First.Texts(TiffTag.Description).FirstOrDefault(OmeDocument.Recognises);
        XElement? root = xml?.Contains("DeltaT", StringComparison.Ordinal) == true ? OmeDocument.Parse(xml) : null;
        List<XElement> planes = [.. (root is null ? null : PixelsOf(root))?.Children("Plane") ?? []];
        return (planes is [var only] ? only.Seconds("DeltaT") : null) ?? double.NaN;
    }

    private static XElement? PixelsOf(XElement root) =>
        root.Children("Image").FirstOrDefault()?.Children("Pixels").FirstOrDefault();
}
