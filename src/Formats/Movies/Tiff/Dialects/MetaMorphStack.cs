using System.Globalization;

namespace AstroBeats.Formats;

/// <summary>MetaMorph STK: every plane follows the one directory, and private tags hold a record for each.</summary>
internal static class MetaMorphStack
{
    private const string Source = "MetaMorph's plane table";

    // A plane's record: its distance from the last as a rational, then the Julian day and millisecond of its
    // creation and last change.
    private const int RecordBytes = 24;

    public static TiffStack Read(TiffIndex index, Findings findings)
    {
        var (tags, tiff) = (index.First, index.Tiff);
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

        byte[] records = tiff.File.Read(table, (long)count * RecordBytes), wavelengths = tags.Bytes(TiffTag.MetaMorphWavelengths);
        double[] times = [.. records.Chunk(RecordBytes).Take(pages.Count)
            .Select(record => (86_400.0 * (tiff.Word(record, 8) - tiff.Word(records, 8))) + (tiff.Word(record, 12) / 1000.0))];
        string[] channels = [.. Enumerable.Range(0, pages.Count).Select(plane => wavelengths.Length < 8 * count ? ""
            : string.Create(CultureInfo.InvariantCulture, $"{tiff.Rational(wavelengths, 8 * plane)} nm"))];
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

    // Pairs of a setting's number and its value or offset: 3 turns calibration on, 4 and 5 are the scales, 6 names their unit.
    private static void OfferPixelSize(TiffDirectory tags, Findings findings)
    {
        var (tiff, file, count) = (tags.Tiff, tags.Tiff.File, Math.Min(tags.Count(TiffTag.MetaMorphSettings), 1000));
        if (count < 1 || !file.Holds(tags.Pointer(TiffTag.MetaMorphSettings), 8 * count))
        {
            return;
        }

        byte[] pairs = file.Read(tags.Pointer(TiffTag.MetaMorphSettings), 8 * count);
        var settings = new Dictionary<long, long>();
        for (int offset = 0; offset < pairs.Length; offset += 8)
        {
            settings[tiff.Word(pairs, offset)] = tiff.Word(pairs, offset + 4);
        }

        if (settings.GetValueOrDefault(3, 1) != 0 && Bytes(6, 4) is { } length && Bytes(6, 4 + tiff.Word(length, 0)) is { } name)
        {
            double? unit = MetadataUnits.Microns(TiffDirectory.Decode(name.AsSpan(4)));
            findings.OfferPixelSize(unit * Scale(4), unit * Scale(5), "MetaMorph's calibration");
        }

        byte[]? Bytes(int setting, long size) =>
            settings.TryGetValue(setting, out long offset) && file.Holds(offset, size) ? file.Read(offset, size) : null;

        double? Scale(int setting) => Bytes(setting, 8) is { } rational ? tiff.Rational(rational, 0) : null;
    }
}
