namespace AstroBeats.Formats;

/// <summary>ImageJ's stacks and hyperstacks, which a header of <c>name=value</c> lines describes.</summary>
internal static class ImageJStack
{
    public const string Format = "ImageJ TIFF";
    private const string Source = "the ImageJ header";

    public static bool Recognises(string description) => description.StartsWith("ImageJ=", StringComparison.Ordinal)
        || description.StartsWith("SCIFIO=", StringComparison.Ordinal);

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
            axes = [new Axis(Axis.Unknown, images)];
            count = images;
        }

        int stored = index.Pages.Count == 1 && samples == 1 ? Math.Max(count, images) : count;
        List<TiffPage> pages = TiffStack.Contiguous(index, stored, findings);
        bool fits = pages.Count == count || (pages.Count < count && findings.Damage is not null);
        TiffStack stack = fits ? new TiffStack(axes, Source, pages)
            : count == 1 ? TiffStack.Plain(pages)
            : TiffStack.Mismatched(axes, Source, pages, selection, findings);
        Calibrate(index.First, header, findings);
        return stack with
        {
            KeepsValues = true,
            Calibrate = chosen => OfferRate(index.First, header, chosen, pages.Count, findings),
        };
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

    private static void Calibrate(TiffDirectory tags, Settings header, Findings findings)
    {
        findings.OfferPixelSize(
            MetadataUnits.Microns(header["unit"]) / tags.Real(TiffTag.XResolution),
            MetadataUnits.Microns(header["yunit"] ?? header["unit"]) / tags.Real(TiffTag.YResolution),
            "ImageJ resolution");

        // ImageJ holds signed 16-bit values as unsigned ones, and a straight line (function 0) that converts them back.
        if (header["cf"] == "0" && header.Number("c0") is < 0 and double zero && header.Number("c1") is > 0 and double slope)
        {
            findings.Warnings.Add(FormattableString.Invariant($"ImageJ stored it with zero at {-zero / slope:G6}. ")
                + "Give that as the camera offset, or ΔF/F0 will be too small.");
        }
    }

    private static void OfferRate(TiffDirectory tags, Settings header, List<int> chosen, int images, Findings findings)
    {
        double? interval = header.Number("finterval") * MetadataUnits.Seconds(header["tunit"] ?? "s");
        if (tags.Has(TiffTag.ImageJMetadata) && new ImageJNotes(tags) is var notes && notes.Info.StartsWith('{'))
        {
            var original = new MicroManagerNotes(notes, tags.Tiff);
            original.OfferRate(interval, chosen, images, findings);
        }

        findings.OfferInterval(interval, "ImageJ frame interval");
        if (!findings.HasFrameRate && header["fps"] is { } speed)
        {
            findings.Notes.Add($"ImageJ's fps={speed} is a playback speed, and is not taken as the frame rate.");
        }
    }
}
