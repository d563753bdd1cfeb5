using System.Text;

namespace AstroBeats.Formats;

/// <summary>ImageJ's stacks and hyperstacks, which a header of <c>name=value</c> lines describes.</summary>
internal static class ImageJStack
{
    public const string Format = "ImageJ TIFF";
    private const string Source = "the ImageJ header";

    public static TiffStack Read(TiffIndex index, string description, MovieSelection selection, Findings findings)
    {
        var header = new Settings(description);
        findings.Format = Format;
        List<Axis> axes = AxesOf(header, findings.Path);

        // Some writers count the colours of an RGB page as channels.
        int samples = index.Pages[0].Format.Samples;
        if (samples > 1 && axes.Contains(new Axis('C', samples)) && Axis.Product(axes) == (double)samples * index.Pages.Count)
        {
            axes.Remove(new Axis('C', samples));
        }

        int count = Limits.CheckImages(findings.Path, Axis.Product(axes));
        int images = Axis.Claimed('T', header.Number("images"), findings.Path).Size;
        if (count == 1)
        {
            (axes, count) = ([new Axis(Axis.Unknown, images)], images);
        }

        int stored = index.Pages.Count == 1 && samples == 1 ? Math.Max(count, images) : count;
        List<TiffPage> pages = TiffStack.Contiguous(index, stored, findings);
        bool fits = pages.Count == count || (pages.Count < count && findings.Damage is not null);
        TiffStack stack = fits ? new TiffStack(axes, Source, pages)
            : count == 1 ? TiffStack.Plain(pages)
            : TiffStack.Mismatched(axes, Source, pages, selection, findings);
        Calibrate(index.First, header, pages.Count, findings);
        return stack with { KeepsValues = true };
    }

    private static List<Axis> AxesOf(Settings header, string path)
    {
        string? order = header["order"]?.ToUpperInvariant();
        string fastestFirst = order is "CTZ" or "ZCT" or "ZTC" or "TCZ" or "TZC" ? order : "CZT";
        var axes = new List<Axis>();
        foreach (char letter in fastestFirst)
        {
            string key = letter switch { 'C' => "channels", 'Z' => "slices", _ => "frames" };
            axes.Insert(0, Axis.Claimed(letter, header.Number(key), path));
        }

        return axes;
    }

    private static void Calibrate(TiffDirectory tags, Settings header, int images, Findings findings)
    {
        findings.OfferPixelSize(
            MetadataUnits.Microns(header["unit"]) / tags.Real(TiffTag.XResolution),
            MetadataUnits.Microns(header["yunit"] ?? header["unit"]) / tags.Real(TiffTag.YResolution),
            "ImageJ resolution");
        findings.OfferInterval(header.Number("finterval") * MetadataUnits.Seconds(header["tunit"] ?? "s"), "ImageJ frame interval");
        if (header["finterval"] is null)
        {
            if (header["fps"] is { } speed)
            {
                findings.Notes.Add($"ImageJ's fps={speed} is a playback speed, and is not taken as the frame rate.");
            }

            if (Info(tags) is ['{', ..] json)
            {
                MicroManagerStack.OfferSummary(json, images, findings);
            }
        }

        if (header["cf"] == "0" && header.Number("c0") is < 0 and double zero && header.Number("c1") is > 0 and double slope)
        {
            findings.Warnings.Add(FormattableString.Invariant(
                $"ImageJ stored it with zero at {-zero / slope:G6}. Give that as the camera offset, or ΔF/F0 will be too small."));
        }
    }

    // The private tag holds a directory of blocks, then the blocks. Image > Show Info is the first when there is one.
    private static string Info(TiffDirectory tags)
    {
        if (tags.Numbers(TiffTag.ImageJMetadataSizes) is not [>= 12 and < 1024 and long start, > 0 and < 1 << 20 and long size, ..]
            || !tags.Tiff.File.Holds(tags.Has(TiffTag.ImageJMetadata) ? tags.Pointer(TiffTag.ImageJMetadata) : -1, start + size))
        {
            return "";
        }

        const long InfoBlock = 0x696E666F;
        byte[] bytes = tags.Tiff.File.Read(tags.Pointer(TiffTag.ImageJMetadata), start + size);
        Encoding encoding = tags.Tiff.BigEndian ? Encoding.BigEndianUnicode : Encoding.Unicode;
        return tags.Tiff.Word(bytes, 4) == InfoBlock ? encoding.GetString(bytes.AsSpan((int)start)) : "";
    }
}
