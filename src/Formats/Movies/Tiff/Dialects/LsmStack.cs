namespace AstroBeats.Formats;

/// <summary>
/// Zeiss LSM: a thumbnail follows each page, a page's samples are its channels, and one private record gives the axes.
/// </summary>
internal static class LsmStack
{
    private const string Source = "the LSM record";

    // Offsets in the CZ_LSMINFO record.
    private const int RecordSize = 4, Planes = 16, Channels = 20, Frames = 24, VoxelWidth = 40, VoxelHeight = 48, ScanType = 88;
    private const int Interval = 112, TimeStamps = 132, Positions = 264, MosaicTiles = 268, End = 272;

    public static TiffStack Read(TiffIndex index, MovieSelection selection, Findings findings)
    {
        TiffBytes tiff = index.Tiff;
        findings.Format = "Zeiss LSM";
        long start = index.First.Pointer(TiffTag.ZeissLsm);
        byte[] record = new byte[End];
        tiff.File.Read(start, Math.Clamp(tiff.Word(tiff.File.Read(start, 8), RecordSize), Interval + 8, End)).CopyTo(record, 0);
        long scan = tiff.Integer(record.AsSpan(ScanType, 2));
        if (scan is not (0 or 3 or 6))
        {
            throw new InputException(
                findings.Path, "It is a line, point or mean-of-regions scan, not a series of frames.", "Give a frame scan.");
        }

        List<Axis> axes = [AxisAt('P', MosaicTiles), AxisAt('P', Positions), AxisAt('T', Frames), AxisAt('Z', Planes)];
        List<TiffPage> pages = index.Pages;
        if (pages[0].Format.Samples == 1 && Axis.Product(axes) < pages.Count)
        {
            axes.Add(AxisAt('C', Channels));
        }

        if (tiff.File.Length > uint.MaxValue)
        {
            pages = axes[0].Size == 1 && axes[1].Size == 1 ? Unwrap(pages, findings) : throw new InputException(
                findings.Path, "An LSM file over 4 GB with several positions cannot be read.", "Export one position as OME-TIFF.");
        }

        findings.OfferPixelSize(1e6 * tiff.Double(record, VoxelWidth), 1e6 * tiff.Double(record, VoxelHeight), Source);
        double[] times = Times(tiff, tiff.Word(record, TimeStamps));
        findings.OfferTimes(times.Length == axes[2].Size ? times : [], "LSM time stamps", tiff.Double(record, Interval));
        findings.OfferInterval(tiff.Double(record, Interval), Source);

        // An acquisition that was stopped early has fewer pages, still in order.
        TiffStack stack = pages.Count <= Axis.Product(axes) ? new TiffStack(axes, Source, pages)
            : TiffStack.Mismatched(axes, Source, pages, selection, findings);
        return stack with { KeepsValues = true };

        Axis AxisAt(char letter, int offset) => Axis.Claimed(letter, tiff.Word(record, offset), findings.Path);
    }

    // Offsets have 32 bits, and start again from 0 every 4 GB.
    private static List<TiffPage> Unwrap(List<TiffPage> pages, Findings findings)
    {
        var unwrapped = new List<TiffPage> { pages[0] };
        foreach (TiffPage page in pages.Skip(1))
        {
            long start = unwrapped[^1].Start + (uint)(page.Start - unwrapped[^1].Start);
            if (!page.Tiff.File.Holds(start, page.Format.Compression == 1 ? page.Format.Bytes : 1))
            {
                findings.Damage = $"The file is truncated: it ends within page {unwrapped.Count}.";
                break;
            }

            unwrapped.Add(page with { Start = start });
        }

        return unwrapped;
    }

    // The block's size, a count, then that many doubles in seconds.
    private static double[] Times(TiffBytes tiff, long offset)
    {
        long count = offset > 0 && tiff.File.Holds(offset, 8) ? tiff.Word(tiff.File.Read(offset, 8), 4) : 0;
        byte[] stamps = count <= Limits.Images && tiff.File.Holds(offset + 8, 8 * count)
            ? tiff.File.Read(offset + 8, 8 * count)
            : [];
        return [.. Enumerable.Range(0, stamps.Length / 8).Select(stamp => tiff.Double(stamps, 8 * stamp))];
    }
}
