using System.Text.Json;

namespace AstroBeats.Formats;

/// <summary>
/// Micro-Manager files without OME-XML: NDTiff, and the stacks that an interrupted acquisition leaves. Pages are saved as they
/// arrive, in any order of axes, so only the JSON on each page says what it is.
/// </summary>
internal static class MicroManagerStack
{
    private const string Source = "Micro-Manager's page tags";

    // NDTiff lets a script name its axes. Any that is not time, channel or depth, such as a tile's row, is another view.
    private static readonly string[] NotPositions = ["time", "t", "frame", "channel", "z"];

    /// <summary>Null when the pages do not say what they are.</summary>
    public static TiffStack? Read(TiffIndex index, Findings findings)
    {
        var labels = new PageLabel[index.Pages.Count];
        var stagePositions = new HashSet<string?>();
        Dictionary<long, JsonElement>? listed = null;
        for (int page = 0; page < labels.Length; page++)
        {
            index.Tiff.CheckProgress();
            JsonElement tags = JsonFields.Parse(index.Pages[page].ReadTags().Text(TiffTag.MicroManager));
            JsonElement axes = tags.Field("Axes");
            if (axes.ValueKind != JsonValueKind.Object)
            {
                listed ??= NdTiffIndex.Read(findings.Path);
                axes = listed.GetValueOrDefault(index.Pages[page].Start);
            }

            labels[page] = Label(tags, axes);
            stagePositions.Add(axes.Text("position") ?? tags.Text("PositionIndex"));
            findings.OfferPixelSize(tags.Number("PixelSizeUm") ?? tags.Number("PixelSize_um"), null, Source);
        }

        if (Array.TrueForAll(labels, label => label is { Position: "", Plane: "", Channel: "", Seconds: double.NaN }))
        {
            return null;
        }

        findings.Format = "Micro-Manager TIFF";
        findings.WasMisread = labels.DistinctBy(label => label.Position).Count() > stagePositions.Count
            || (listed?.Count > 0 && labels.DistinctBy(label => label with { Seconds = 0 }).Count() > 1);
        WarnOfSequel(findings);
        return TiffStack.Labelled(index.Pages, labels, Source, findings) with { KeepsValues = true };
    }

    /// <summary>
    /// Offers the interval that Micro-Manager was asked for. It starts a time point late when the last is not finished,
    /// and people ask for too short an interval to get "as fast as possible".
    /// </summary>
    /// <param name="interval">The seconds asked for.</param>
    /// <param name="exposure">The seconds for which the camera was exposed in each time point, if known.</param>
    /// <param name="source">Where the interval comes from.</param>
    /// <param name="findings">Receives the offer.</param>
    public static void OfferInterval(double? interval, double? exposure, string source, Findings findings)
    {
        if (!findings.HasFrameRate && exposure > interval)
        {
            findings.Warnings.Add(FormattableString.Invariant(
                $"Its interval of {1000 * interval:G4} ms is shorter than its exposure of {1000 * exposure:G4} ms, ")
                + "so the exposure is taken as the interval. The camera may have been slower still; if so, give --frame-rate.");
            findings.OfferInterval(exposure, "the exposure time");
        }

        findings.OfferInterval(interval, source);
    }

    private static PageLabel Label(JsonElement tags, JsonElement axes)
    {
        List<string> view = [.. axes.Fields().Where(axis => !NotPositions.Contains(axis.Name) && axis.Name != "position")
            .Select(axis => $"{axis.Name} {axis.Value.GetRawText()}").Order(StringComparer.Ordinal)];
        if (view.Count == 0 && tags.Text("GridRowIndex") is { } row && axes.ValueKind != JsonValueKind.Object)
        {
            view = [$"row {row}", $"column {tags.Text("GridColumnIndex")}"];
        }

        string position = axes.Text("position") ?? tags.Text("PositionIndex") ?? "";
        return new PageLabel(
            string.Join(", ", view.Prepend(position)),
            axes.Text("z") ?? tags.Text("SliceIndex") ?? "",
            axes.Text("channel") ?? tags.Text("ChannelIndex") ?? tags.Text("Channel") ?? "",
            tags.Number("ElapsedTime-ms") / 1000 ?? double.NaN);
    }

    private static void WarnOfSequel(Findings findings)
    {
        string name = Path.GetFileName(findings.Path);
        string stem = Path.GetFileNameWithoutExtension(name.Replace(".ome.", ".", StringComparison.Ordinal));
        string sequel = $"{stem}_1{name[Math.Min(stem.Length, name.Length)..]}";
        if (File.Exists(Path.Combine(Path.GetDirectoryName(findings.Path) ?? "", sequel)))
        {
            findings.Warnings.Add(
                $"The recording seems to go on in {sequel}, which is read only if the folder or a pattern is given.");
        }
    }
}
