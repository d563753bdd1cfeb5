namespace AstroBeats.Formats;

/// <summary>Decides whose metadata describes a TIFF.</summary>
internal static class Dialects
{
    /// <summary>Private tags come before descriptions, which programs copy from file to file until they are stale.</summary>
    public static TiffStack Understand(TiffIndex index, MovieSelection selection, Findings findings, InputFiles files)
    {
        TiffDirectory tags = index.First;
        if (tags.Has(TiffTag.ZeissLsm))
        {
            return LsmStack.Read(index, selection, findings);
        }

        // Bruker's Prairie View puts MetaMorph's tags for one plane on every file, filled with placeholders.
        List<string> descriptions = [.. tags.Texts(TiffTag.Description)];
        long metaMorphPlanes = tags.Count(TiffTag.MetaMorphPlanes);
        bool areStray = metaMorphPlanes == 1 && (descriptions.Exists(OmeDocument.Recognises) || IsPrairie(tags));
        if (metaMorphPlanes >= index.Pages.Count && !areStray)
        {
            return MetaMorphStack.Read(index, findings);
        }

        TiffStack? stack = null;
        if (descriptions.Find(OmeDocument.Recognises) is { } xml)
        {
            stack = OmeStack.Read(index, xml, selection, findings, files);
            findings.WasMisread |= areStray && findings.Files.Count > 1;
        }

        if (stack is null && tags.Has(TiffTag.MicroManager))
        {
            stack = MicroManagerStack.Read(index, findings);
        }

        if (stack is null && descriptions.Find(ImageJStack.Recognises) is { } header)
        {
            stack = ImageJStack.Read(index, header, selection, findings);
        }

        string description = descriptions.Count > 0 ? descriptions[0] : "";
        return stack
            ?? MetaSeriesStack.Read(index, description, findings)
            ?? ScanImageStack.Read(index, description, selection, findings)
            ?? ShapedStack.Read(index, descriptions, selection, findings)
            ?? NisElements(index, findings)
            ?? Unrecognised(index, findings);
    }

    private static bool IsPrairie(TiffDirectory tags) =>
        tags.Text(TiffTag.Software).StartsWith("Prairie", StringComparison.Ordinal);

    // Nikon's TIFF export gives each page its time in milliseconds and its pixel size in µm.
    private static TiffStack? NisElements(TiffIndex index, Findings findings)
    {
        if (!index.First.Has(TiffTag.NisMetadata) || index.First.Real(TiffTag.NisPixelSize) is not { } pixelSize)
        {
            return null;
        }

        findings.Format = "NIS-Elements TIFF";
        findings.OfferPixelSize(pixelSize, null, "NIS-Elements' tags");
        return TiffStack.Plain(index.Pages) with
        {
            Calibrate = chosen => findings.OfferTimes(chosen.ConvertAll(TimeOf), "NIS-Elements' tags"),
        };

        double TimeOf(int page) => index.Pages[page].ReadTags().Real(TiffTag.NisTime) / 1000 ?? double.NaN;
    }

    private static TiffStack Unrecognised(TiffIndex index, Findings findings)
    {
        long length = index.Tiff.File.Length;
        long unexplained = length - index.Tiff.Furthest;
        PageFormat format = index.Pages[0].Format;
        if (index.Tiff.OffsetBytes == sizeof(uint) && length > uint.MaxValue && unexplained > format.Bytes)
        {
            findings.Damage ??= "It is over 4 GB, but is not a BigTIFF, so its later pages cannot be found.";
        }
        else if (findings.Damage is null && index.Thumbnails == 0 && unexplained > length / 4 && unexplained >= format.Bytes)
        {
            findings.Warnings.Add(
                $"The last {unexplained} bytes belong to none of its {index.Pages.Count} pages, so frames may be missing.");
        }

        if (index.First.Has(TiffTag.FluoView))
        {
            findings.Warnings.Add("Its FluoView header is not read. If it has channels or planes, give them with --axes.");
        }

        return TiffStack.Plain(index.Pages);
    }
}
