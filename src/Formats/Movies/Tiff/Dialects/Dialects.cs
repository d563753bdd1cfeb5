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

        if (tags.Count(TiffTag.MetaMorphPlanes) >= index.Pages.Count)
        {
            return MetaMorphStack.Read(index, findings);
        }

        List<string> descriptions = [.. tags.Texts(TiffTag.Description)];
        TiffStack? stack = null;
        if (descriptions.Find(OmeDocument.Recognises) is { } xml)
        {
            stack = OmeStack.Read(index, xml, selection, findings, files);
        }

        if (stack is null && tags.Has(TiffTag.MicroManager))
        {
            stack = MicroManagerStack.Read(index, findings);
        }

        if (stack is null && descriptions.Find(text => text.StartsWith("ImageJ=", StringComparison.Ordinal)
            || text.StartsWith("SCIFIO=", StringComparison.Ordinal)) is { } header)
        {
            stack = ImageJStack.Read(index, header, selection, findings);
        }

        string description = descriptions.Count > 0 ? descriptions[0] : "";
        return stack
            ?? MetaSeriesStack.Read(index, description, findings)
            ?? ScanImageStack.Read(index, description, findings)
            ?? ShapedStack.Read(index, descriptions, selection, findings)
            ?? Unrecognised(index, findings);
    }

    private static TiffStack Unrecognised(TiffIndex index, Findings findings)
    {
        long length = index.Tiff.File.Length, unexplained = length - index.Tiff.Furthest;
        PageFormat format = index.Pages[0].Format;
        if (index.Tiff.OffsetBytes == 4 && length > uint.MaxValue && unexplained > format.Bytes)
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
