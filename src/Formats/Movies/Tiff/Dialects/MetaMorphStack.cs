namespace AstroBeats.Formats;

/// <summary>MetaMorph STK: every plane follows the one directory, and private tags hold a record for each.</summary>
internal static class MetaMorphStack
{
    private const string Source = "MetaMorph's plane table";

    // A plane's record: its distance from the last as a rational, then the Julian day and millisecond of its
    // creation and last change.
    private const int RecordBytes = 24;
    private const int DayAt = 8;
    private const int MillisecondAt = 12;
    private const int RationalBytes = 8;

    // The settings are pairs of a number and a value or offset. These numbers are the calibration's.
    private const int PairBytes = 8;
    private const int MostSettings = 1000;
    private const int CalibrationIsOn = 3;
    private const int WidthScale = 4;
    private const int HeightScale = 5;
    private const int UnitName = 6;

    public static TiffStack Read(TiffIndex index, Findings findings)
    {
        TiffDirectory tags = index.First;
        TiffBytes tiff = index.Tiff;
        findings.Format = "MetaMorph STK";
        int count = Limits.CheckImages(findings.Path, tags.Count(TiffTag.MetaMorphPlanes));
        List<TiffPage> pages = TiffStack.Contiguous(index, count, findings);
        if (pages.Count < count && findings.Damage is null)
        {
            throw new InputException(
                findings.Path, $"Its {count} planes are compressed or scattered, and cannot be found.", "Save it uncompressed.");
        }

        // The tables come after the pixels, so a truncated file has lost them.
        long table = tags.Pointer(TiffTag.MetaMorphPlanes);
        if (!tiff.File.Holds(table, (long)count * RecordBytes))
        {
            findings.Warnings.Add(
                "MetaMorph's plane table is cut off, so its times and wavelengths are unknown. Use --axes if it has channels.");
            return TiffStack.Plain(pages) with { KeepsValues = true };
        }

        byte[] records = tiff.File.Read(table, (long)count * RecordBytes);
        byte[] wavelengths = tags.Bytes(TiffTag.MetaMorphWavelengths);
        long firstDay = tiff.Word(records, DayAt);
        double[] times = [.. records.Chunk(RecordBytes).Take(pages.Count).Select(record =>
            (TimeSpan.SecondsPerDay * (tiff.Word(record, DayAt) - firstDay)) + (tiff.Word(record, MillisecondAt) / 1000.0))];
        bool hasWavelengths = wavelengths.Length >= RationalBytes * count;
        string[] channels = [.. Enumerable.Range(0, pages.Count).Select(plane =>
            hasWavelengths ? FormattableString.Invariant($"{tiff.Rational(wavelengths, RationalBytes * plane)} nm") : "")];
        OfferPixelSize(tags, findings);

        // A processed stack is stamped with the moments at which its planes were computed, often the same millisecond.
        bool timed = times.Zip(times.Skip(1)).All(pair => pair.Second > pair.First);
        if (!timed)
        {
            Array.Fill(times, double.NaN);
            findings.Notes.Add("MetaMorph's time stamps do not all increase, and are not used.");
        }

        if (channels.Distinct().Count() > 1)
        {
            PageLabel[] labels = [.. channels.Select((channel, plane) => new PageLabel("", "", channel, times[plane]))];
            return TiffStack.Labelled(pages, labels, Source, findings) with { KeepsValues = true };
        }

        char letter = tiff.Word(records, (count - 1) * RecordBytes) != 0 ? 'Z' : timed ? 'T' : Axis.Unknown;
        return new TiffStack([new Axis(letter, pages.Count)], Source, pages)
        {
            KeepsValues = true,
            Calibrate = chosen => findings.OfferTimes(chosen.ConvertAll(plane => times[plane]), Source),
        };
    }

    private static void OfferPixelSize(TiffDirectory tags, Findings findings)
    {
        TiffBytes tiff = tags.Tiff;
        InputFile file = tiff.File;
        long size = PairBytes * Math.Clamp(tags.Count(TiffTag.MetaMorphSettings), 0, MostSettings);
        if (size < 1 || !file.Holds(tags.Pointer(TiffTag.MetaMorphSettings), size))
        {
            return;
        }

        var settings = new Dictionary<long, long>();
        foreach (byte[] pair in file.Read(tags.Pointer(TiffTag.MetaMorphSettings), size).Chunk(PairBytes))
        {
            settings[tiff.Word(pair, 0)] = tiff.Word(pair, sizeof(int));
        }

        // A name is its length and then its letters.
        if (settings.GetValueOrDefault(CalibrationIsOn, 1) != 0
            && Bytes(UnitName, sizeof(int)) is { } length
            && Bytes(UnitName, sizeof(int) + tiff.Word(length, 0)) is { } name)
        {
            double? unit = MetadataUnits.Microns(TiffDirectory.Decode(name.AsSpan(sizeof(int))));
            findings.OfferPixelSize(unit * Scale(WidthScale), unit * Scale(HeightScale), "MetaMorph's calibration");
        }

        byte[]? Bytes(int setting, long count) =>
            settings.TryGetValue(setting, out long offset) && file.Holds(offset, count) ? file.Read(offset, count) : null;

        double? Scale(int setting) => Bytes(setting, RationalBytes) is { } rational ? tiff.Rational(rational, 0) : null;
    }
}
