using System.Text.Json;

namespace AstroBeats.Formats;

/// <summary>
/// Micro-Manager files without OME-XML, as an interrupted acquisition leaves them. Pages are saved as they arrive, in any order
/// of axes, so only the JSON on each page says what it is.
/// </summary>
internal static class MicroManagerStack
{
    private const string Source = "Micro-Manager's page tags";

    /// <summary>Null when the pages do not say what they are.</summary>
    public static TiffStack? Read(TiffIndex index, Findings findings)
    {
        var labels = new PageLabel[index.Pages.Count];
        bool labelled = false;
        for (int page = 0; page < labels.Length; page++)
        {
            index.Tiff.CheckProgress();
            JsonElement tags = JsonFields.Parse(index.Pages[page].ReadTags().Text(TiffTag.MicroManager)), axes = tags.Field("Axes");
            string? channel = axes.Text("channel") ?? tags.Text("ChannelIndex") ?? tags.Text("Channel");
            string? plane =
                axes.Text("z") ?? tags.Text("SliceIndex"), position = axes.Text("position") ?? tags.Text("PositionIndex");
            double seconds = tags.Number("ElapsedTime-ms") / 1000 ?? double.NaN;
            labels[page] = new PageLabel(position ?? "", plane ?? "", channel ?? "", seconds);
            labelled |= (channel ?? plane ?? position) is not null;
            findings.OfferPixelSize(tags.Number("PixelSizeUm"), null, Source);
        }

        if (!labelled)
        {
            return null;
        }

        findings.Format = "Micro-Manager TIFF";
        string name = Path.GetFileName(findings.Path);
        string stem = Path.GetFileNameWithoutExtension(name.Replace(".ome.", ".", StringComparison.Ordinal));
        string sequel = $"{stem}_1{name[Math.Min(stem.Length, name.Length)..]}";
        if (File.Exists(Path.Combine(Path.GetDirectoryName(findings.Path) ?? "", sequel)))
        {
            findings.Warnings.Add(
                $"The recording seems to go on in {sequel}, which is read only if the folder or a pattern is given.");
        }

        return TiffStack.Labelled(index.Pages, labels, Source, findings) with { KeepsValues = true };
    }

    /// <summary>Offers the interval of an acquisition that ImageJ saved again, unless images have been taken out since.</summary>
    public static void OfferSummary(string json, int images, Findings findings)
    {
        JsonElement summary = JsonFields.Parse(json);
        if (summary.Number("Interval_ms") is not (> 0 and double interval))
        {
            return;
        }

        if (summary.Number("Frames") * summary.Number("Channels") * summary.Number("Slices") == images)
        {
            findings.OfferInterval(interval / 1000, "Micro-Manager's summary");
        }
        else
        {
            findings.Notes.Add(FormattableString.Invariant(
                $"It was cut from a Micro-Manager recording of a frame every {interval} ms, which may no longer hold."));
        }
    }
}
