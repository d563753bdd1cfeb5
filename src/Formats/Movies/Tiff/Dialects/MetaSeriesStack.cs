using System.Globalization;

namespace AstroBeats.Formats;

/// <summary>MetaMorph's later format, in which each page's description lists its properties.</summary>
internal static class MetaSeriesStack
{
    private const string Source = "MetaSeries page properties";

    /// <summary>Null when the description is not MetaSeries'.</summary>
    public static TiffStack? Read(TiffIndex index, string description, Findings findings)
    {
        if (!description.StartsWith("<MetaData>", StringComparison.Ordinal))
        {
            return null;
        }

        findings.Format = "MetaSeries TIFF";
        if (Property(description, "spatial-calibration-state") != "off")
        {
            double? unit = MetadataUnits.Microns(Property(description, "spatial-calibration-units"));
            findings.OfferPixelSize(
                unit * MetadataUnits.Number(Property(description, "spatial-calibration-x")),
                unit * MetadataUnits.Number(Property(description, "spatial-calibration-y")),
                "MetaSeries calibration");
        }

        double? planned = MetadataUnits.Number(Property(description, "number-of-planes"));
        if (planned > index.Pages.Count && findings.Damage is null)
        {
            findings.Warnings.Add($"It holds {index.Pages.Count} pages, but its properties list {planned:F0}.");
        }

        var labels = new PageLabel[index.Pages.Count];
        for (int page = 0; page < labels.Length; page++)
        {
            index.Tiff.CheckProgress();
            string text = index.Pages[page].ReadTags().Text(TiffTag.Description);

            // Some writers describe only the first page.
            labels[page] = page > 0 && !text.Contains("<prop", StringComparison.Ordinal)
                ? labels[page - 1] with { Seconds = double.NaN }
                : Label(text);
        }

        labels = HasPlanes(labels) ? labels : Array.ConvertAll(labels, label => label with { Plane = "" });
        return TiffStack.Labelled(index.Pages, labels, Source, findings);
    }

    // Autofocus moves the stage too; only heights that one view visits in turn, again and again, are planes.
    private static bool HasPlanes(PageLabel[] labels)
    {
        int views = labels.DistinctBy(label => (label.Position, label.Channel)).Count();
        int period = labels.DistinctBy(label => (label.Position, label.Channel, label.Plane)).Count();
        return period > views && 2 * period <= labels.Length
            && labels.Skip(period).Zip(labels).All(pair => pair.First.Plane == pair.Second.Plane);
    }

    private static PageLabel Label(string text)
    {
        // MetaMorph writes whole milliseconds after the point without padding them, so 12.62 is 12 s and 62 ms.
        const int MillisecondDigits = 3;
        string? stamp = Property(text, "acquisition-time-local");
        if (stamp?.Split('.') is [string seconds, string milliseconds])
        {
            stamp = $"{seconds}.{milliseconds.PadLeft(MillisecondDigits, '0')}";
        }

        bool timed = DateTime.TryParseExact(
            stamp, "yyyyMMdd HH:mm:ss.FFFFFF", CultureInfo.InvariantCulture, DateTimeStyles.None, out var time);
        return new PageLabel(
            Property(text, "stage-label") ?? "",
            Property(text, "z-position") ?? "",
            $"{Property(text, "_IllumSetting_")} {Property(text, "wavelength")}".Trim(),
            timed ? (time - new DateTime(2000, 1, 1)).TotalSeconds : double.NaN);
    }

    // Searched as text, because MetaMorph does not always write well-formed XML.
    private static string? Property(string text, string name)
    {
        const string Value = "value=\"";
        int property = text.IndexOf($"id=\"{name}\"", StringComparison.Ordinal);
        int start = property < 0 ? -1 : text.IndexOf(Value, property, StringComparison.Ordinal);
        int end = start < 0 ? -1 : text.IndexOf('"', start + Value.Length);
        return end < 0 ? null : text[(start + Value.Length)..end];
    }
}
