namespace AstroBeats.Formats;

/// <summary>
/// Zeiss LSM: a thumbnail follows each page, a page's samples are its channels, and one private record gives the axes.
/// </summary>
internal static class LsmStack
{
    private const string Source = "the LSM record";

    // Offsets in the CZ_LSMINFO record.
    private const int RecordSize = 4;
    private const int Planes = 16;
    private const int Channels = 20;
    private const int Frames = 24;
    private const int VoxelWidth = 40;
    private const int VoxelHeight = 48;
    private const int ScanType = 88;
    private const int Interval = 112;
    private const int TimeStamps = 132;
    private const int Positions = 264;
    private const int MosaicTiles = 268;
    private const int End = 272;

    // The scan types whose pages are frames: a stack, a time series, and a time series of stacks.
    private const int StackScan = 0;
    private const int TimeScan = 3;
    private const int TimedStackScan = 6;

    private const double MicronsInMetre = 1e6;

    // A block starts with its size and a count, or the record with its magic number and size.
    private const int HeaderBytes = 8;

    public static TiffStack Read(TiffIndex index, MovieSelection selection, Findings findings)
    {
        TiffBytes tiff = index.Tiff;
        findings.Format = "Zeiss LSM";
        long start = index.First.Pointer(TiffTag.ZeissLsm);
        byte[] record = new byte[End];

        // Older versions wrote a shorter record, whose later fields stay 0 here.
        long size = Math.Clamp(tiff.Word(tiff.File.Read(start, HeaderBytes), RecordSize), Interval + sizeof(double), End);
        tiff.File.Read(start, size).CopyTo(record, 0);
        if (tiff.Integer(record.AsSpan(ScanType, sizeof(ushort))) is not (StackScan or TimeScan or TimedStackScan))
        {
            throw new InputException(
                findings.Path,
                "It is a line, point, vertical or mean-of-regions scan, not a series of frames.",
                "Give a frame scan.");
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
                findings.Path,
                "An LSM file over 4 GB with several positions cannot be read.",
                "Export one position as OME-TIFF.");
        }

        findings.OfferPixelSize(
            MicronsInMetre * tiff.Double(record, VoxelWidth), MicronsInMetre * tiff.Double(record, VoxelHeight), Source);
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
            if (!page.Tiff.File.Holds(start, page.Format.Compression == Codec.Uncompressed ? page.Format.Bytes : 1))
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
        bool exists = offset > 0 && tiff.File.Holds(offset, HeaderBytes);
        long count = exists ? tiff.Word(tiff.File.Read(offset, HeaderBytes), sizeof(int)) : 0;
        if (count > Limits.Images || !tiff.File.Holds(offset + HeaderBytes, sizeof(double) * count))
        {
            return [];
        }

        byte[] stamps = tiff.File.Read(offset + HeaderBytes, sizeof(double) * count);
        return [.. stamps.Chunk(sizeof(double)).Select(stamp => tiff.Double(stamp, 0))];
    }
}
