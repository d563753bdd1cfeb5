namespace AstroBeats.Formats;

/// <summary>
/// ScanImage files, versions 3 onwards. Channels take turns page by page, within the repeats at one depth, within the depths
/// of a volume. A fast stack may save further frames after each volume, while the focus flies back.
/// </summary>
internal sealed class ScanImageStack
{
    private const string Source = "ScanImage's settings";

    private readonly TiffIndex index;
    private readonly ScanImageSettings settings;
    private readonly Findings findings;
    private readonly int images;
    private readonly int planes;
    private readonly int repeats = 1;
    private readonly int flyback;

    // The images of the first volume that are in the previous file, since a long recording is split without regard to volumes.
    private readonly int skipped;

    private ScanImageStack(TiffIndex index, ScanImageSettings settings, Findings findings)
    {
        this.index = index;
        this.settings = settings;
        this.findings = findings;
        images = (index.Pages.Count + settings.Channels - 1) / settings.Channels;
        planes = settings.Slices;
        int perSlice = (int)Math.Clamp(settings.Repeats ?? (settings.IsFast ? 1 : images), 1, images);
        if (planes > 1 && images < (long)planes * perSlice && !(settings.FramesBefore > 0))
        {
            findings.Warnings.Add(
                $"ScanImage was set to take {planes} planes, but it holds less than one volume. Its images are read as frames.");
            planes = 1;
        }

        if (planes > 1)
        {
            repeats = perSlice;
            flyback = settings.FlybackFrames(repeats);
            Limits.CheckImages(findings.Path, (((double)planes * repeats) + flyback) * settings.Channels);
        }

        if (settings is { IsFast: true, FramesBefore: > 0 and double before })
        {
            skipped = (int)(Math.Floor(before / settings.Averaged) % PerVolume);
        }
    }

    private int PerVolume => (planes * repeats) + flyback;

    /// <summary>Null when ScanImage did not write the file.</summary>
    public static TiffStack? Read(TiffIndex index, string description, MovieSelection selection, Findings findings) =>
        ScanImageSettings.Read(index, description) is { } settings
            ? new ScanImageStack(index, settings, findings).Stack(selection)
            : null;

    private TiffStack Stack(MovieSelection selection)
    {
        int channels = settings.Channels;
        findings.Format = "ScanImage TIFF";
        bool canResume = settings is { IsFast: true, FramesBefore: not null };
        findings.EndsPartWay = index.Pages.Count % channels != 0 || (images % PerVolume != 0 && !canResume);
        if (settings.HasSeveralFields)
        {
            findings.Warnings.Add(
                "ScanImage's multiple fields (mROI) lie one above the other in each frame, and are read as one.");
        }

        // --axes lays out every page, so the flyback then counts as further planes.
        bool keepsFlyback = selection.Axes is not null && flyback > 0;
        int kept = keepsFlyback ? PerVolume : planes * repeats;
        if (kept < PerVolume)
        {
            findings.Notes.Add($"Frames left out after each volume, while the focus flies back: {flyback}.");
        }

        var volumes = Axis.Claimed('T', Math.Ceiling((double)(images + skipped) / PerVolume), findings.Path);
        List<Axis> axes = keepsFlyback
            ? [volumes, new('Z', kept), new('C', channels)]
            : [volumes, new('Z', planes), new('T', repeats), new('C', channels)];
        Limits.CheckImages(findings.Path, (double)volumes.Size * PerVolume * channels);
        findings.WasMisread = selection.Axes is null && DiffersFromFirstRelease();
        return new TiffStack(axes, Source, PageAt)
        {
            Skipped = Math.Min(skipped, kept) * channels,
            Calibrate = chosen => Calibrate(chosen.ConvertAll(image => PageAt(image)!), selection),
        };

        TiffPage? PageAt(int image)
        {
            var (volume, within) = Math.DivRem(image, kept * channels);
            return index.Pages.ElementAtOrDefault((((volume * PerVolume) - skipped) * channels) + within);
        }
    }

    private bool DiffersFromFirstRelease()
    {
        bool wasPlain = settings.IsJson && (settings.Channels > 1 || planes > 1);
        bool ignoredAveraging = settings is { IsVersion3: true, Averaged: > 1 };
        return wasPlain || (planes > 1 && (settings.HasListedDepths || ignoredAveraging || (settings.IsFast && repeats > 1)));
    }

    // The settings give the best case. Stamps show the time that a motor or a trigger added, and cannot be faster.
    private void Calibrate(List<TiffPage> frames, MovieSelection selection)
    {
        const double Tolerance = 0.99;
        double? interval = settings.FramePeriod;
        if (planes > 1 && repeats == 1)
        {
            interval = settings.VolumePeriod > interval * PerVolume ? settings.VolumePeriod : interval * PerVolume;
            interval ??= settings.VolumePeriod;
        }

        List<double> stamps = frames.ConvertAll(StampOf);
        if (selection.Axes is not null || !(stamps[^1] - stamps[0] < Tolerance * interval * (stamps.Count - 1)))
        {
            findings.OfferTimes(stamps, "ScanImage's time stamps", interval);
        }

        findings.OfferInterval(interval, Source);
    }

    private double StampOf(TiffPage page)
    {
        const string Name = "frameTimestamps_sec";
        index.Tiff.CheckProgress();
        ReadOnlySpan<char> text = page.ReadTags().Text(TiffTag.Description);
        if (text.IndexOf(Name, StringComparison.Ordinal) is not (>= 0 and int start))
        {
            return double.NaN;
        }

        text = text[(start + Name.Length)..].TrimStart("\":= ");
        int end = text.IndexOfAny("\r\n,}");
        return MetadataUnits.Number((end < 0 ? text : text[..end]).ToString()) ?? double.NaN;
    }
}
