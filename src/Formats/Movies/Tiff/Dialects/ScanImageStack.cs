namespace AstroBeats.Formats;

/// <summary>ScanImage files, versions 3 onwards: channels take turns page by page, within the planes of a volume.</summary>
internal static class ScanImageStack
{
    private const string Source = "ScanImage's settings";

    /// <summary>Null when ScanImage did not write the file.</summary>
    public static TiffStack? Read(TiffIndex index, string description, Findings findings)
    {
        string text = $"{description}\n{index.First.Text(TiffTag.Software)}\n{HeaderBlock(index.Tiff)}";
        if (!text.Contains("SI.", StringComparison.Ordinal) && !text.Contains("scanimage.", StringComparison.Ordinal)
            && !text.Contains("state.acq.", StringComparison.Ordinal))
        {
            return null;
        }

        var settings = new Settings(text);
        double? saved = settings.Ending("channelSave", "channelsSave") is { } list
            ? ListLength(list)
            : Number("numberOfChannelsSave");
        if (saved is null)
        {
            return null;
        }

        findings.Format = "ScanImage TIFF";
        int channels = Size(saved), averaged = Size(Number("logAverageFactor", "acqNumAveragedFrames"));
        int images = (index.Pages.Count + channels - 1) / channels;
        double? period = averaged / Number("scanFrameRate", "acq.frameRate");
        int slices = settings.Ending("hStackManager.enable") is "false" or "0" ? 1
            : Size(Number("actualNumSlices", "hStackManager.numSlices", "stackNumSlices", "numberOfZSlices"));
        bool fast = settings.Ending("hFastZ.enable", "fastZEnable") is "true" or "1";
        int flyback = settings.Ending("discardFlybackFrames", "fastZDiscardFlybackFrames") is "false" or "0" ? 0
            : Size(Number("numDiscardFlybackFrames", "fastZNumDiscardFrames") + 1) - 1;
        double volume = Number("numFramesPerVolumeWithFlyback", "hFastZ.numFramesPerVolume") ?? slices + flyback;
        int planes = fast && slices > 1 ? Size(volume) : slices;
        double perSlice = Number("framesPerSlice", "acqNumFrames", "acq.numberOfFrames") / averaged ?? images;
        int repeats = fast ? 1 : Size(Math.Min(images, perSlice));

        // A long recording is split over files without regard to volumes.
        double? before = settings.Number("frameNumberAcquisition") - 1;
        if (planes > 1 && images < (long)planes * repeats && !(before > 0))
        {
            findings.Warnings.Add(
                $"ScanImage was set to take {planes} planes, but it holds less than one volume. Its images are read as frames.");
            planes = 1;
        }

        if (planes > slices)
        {
            findings.Notes.Add($"Planes from {slices} on may be the focus flying back.");
        }

        repeats = planes > 1 ? repeats : 1;
        int skipped = fast && before > 0 ? (int)(Math.Floor(before.Value / averaged) % planes) : 0;
        bool endsInVolume = images % ((long)planes * repeats) != 0;
        findings.EndsPartWay = index.Pages.Count % channels != 0 || (endsInVolume && (!fast || before is null));
        var volumes = Axis.Claimed('T', Math.Ceiling((double)(images + skipped) / planes / repeats), findings.Path);
        findings.OfferInterval(fast ? period * planes : period, Source);
        List<Axis> axes = [volumes, new('Z', planes), new('T', repeats), new('C', channels)];
        Limits.CheckImages(findings.Path, Axis.Product(axes));
        int missing = skipped * channels;
        return new TiffStack(axes, Source, page => index.Pages.ElementAtOrDefault(page - missing)) { Skipped = missing };

        double? Number(params string[] names) => MetadataUnits.Number(settings.Ending(names));

        int Size(double? value) => Axis.Claimed('T', value, findings.Path).Size;
    }

    // A MATLAB vector: 2, [1;2], [1 2 4] or 1:3.
    private static double? ListLength(string list) => list.Trim('[', ']').Split(':') is [string first, string last]
        ? MetadataUnits.Number(last) - MetadataUnits.Number(first) + 1
        : list.Split(['[', ']', ';', ',', ' '], StringSplitOptions.RemoveEmptyEntries).Length;

    // From version 2016, the settings also follow the BigTIFF header, after a magic number, a version and two lengths.
    private static string HeaderBlock(TiffBytes tiff)
    {
        const long Magic = 117637889;
        return tiff.File.Holds(16, 16) && tiff.File.Read(16, 16) is var block && tiff.Word(block, 0) == Magic
            ? TiffDirectory.Decode(tiff.File.Read(32, tiff.Word(block, 8)))
            : "";
    }
}
