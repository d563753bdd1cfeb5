namespace AstroBeats.Formats;

/// <summary>What ScanImage was set to record. Each version has its own names for the same things.</summary>
internal sealed class ScanImageSettings
{
    private readonly Settings settings;
    private readonly string path;

    private ScanImageSettings(Settings settings, double channels, string path)
    {
        this.settings = settings;
        this.path = path;
        Channels = Size(channels);

        // Before version 3.8, averaging was a switch, and took in all the frames of a slice.
        double? framesPerSlice = Number("framesPerSlice", "acqNumFrames", "acq.numberOfFrames");
        double? averaged = Number("logAverageFactor", "acqNumAveragedFrames", "acq.numAvgFramesSave");
        Averaged = Size(averaged ?? (IsOn("acq.averaging") ? framesPerSlice : 1));
        IsFast = settings.Ending("hStackManager.stackMode")?.Trim('\'') switch
        {
            "fast" => true,
            "slow" => false,
            _ => IsOn("hFastZ.enable", "fastZEnable"),
        };
        Slices = IsOff("hStackManager.enable") ? 1 : Size(CountSlices());

        // A fast stack could not stay at a depth until the stack manager took it over in 2019.
        bool mayRepeat = !IsFast || settings.Ending("hStackManager.stackMode", "hStackManager.numFramesPerVolume") is not null;
        Repeats = mayRepeat ? framesPerSlice / Averaged : 1;
    }

    public int Channels { get; }

    /// <summary>The scanned frames that were averaged into each saved one.</summary>
    public int Averaged { get; }

    /// <summary>Whether the focus moves while the scan runs on, and not between scans.</summary>
    public bool IsFast { get; }

    public int Slices { get; }

    /// <summary>The saved frames at one depth before the focus moves on; null when there is no limit.</summary>
    public double? Repeats { get; }

    /// <summary>The seconds between saved frames.</summary>
    public double? FramePeriod => Averaged / Number("scanFrameRate", "acq.frameRate");

    public double? VolumePeriod => 1 / Number("scanVolumeRate");

    /// <summary>The scanned frames of the acquisition that came before this file; null when it does not say.</summary>
    public double? FramesBefore => settings.Number("frameNumberAcquisition") - 1;

    public bool IsJson { get; private init; }

    public bool IsVersion3 => settings.Ending("acq.numberOfFrames") is not null;

    public bool HasSeveralFields => IsOn("mroiEnable");

    /// <summary>Whether the number of slices is that of a list of depths, which release 1.0.0 did not read.</summary>
    public bool HasListedDepths => Slices > 1 && Slices != StatedSlices;

    private double? StatedSlices =>
        Number("actualNumSlices", "hStackManager.numSlices", "stackNumSlices", "numberOfZSlices");

    /// <summary>Null when ScanImage did not write the file.</summary>
    public static ScanImageSettings? Read(TiffIndex index, string description)
    {
        string[] texts = [description, index.First.Text(TiffTag.Software), HeaderBlock(index.Tiff)];
        string[] signs = ["SI.", "\"SI\"", "scanimage.", "state.acq."];
        if (!texts.Any(text => signs.Any(sign => text.Contains(sign, StringComparison.Ordinal))))
        {
            return null;
        }

        var settings = new Settings(texts);
        double? channels = ListLength(settings.Ending("channelSave", "channelsSave"))
            ?? MetadataUnits.Number(settings.Ending("numberOfChannelsSave"));
        bool isJson = texts.Any(text => text.Contains("\"SI\"", StringComparison.Ordinal));
        return channels is { } count ? new ScanImageSettings(settings, count, index.Tiff.File.Path) { IsJson = isJson } : null;
    }

    /// <summary>The frames that are saved after each volume of a fast stack, while the focus returns to the top.</summary>
    public int FlybackFrames(int repeats)
    {
        if (!IsFast)
        {
            return 0;
        }

        // The sizes of a volume count scanned frames, before averaging.
        double? volume = Number("numFramesPerVolumeWithFlyback", "hFastZ.numFramesPerVolume");
        double? discarded = IsOff("discardFlybackFrames", "fastZDiscardFlybackFrames")
            ? 0
            : Number("numDiscardFlybackFrames", "fastZNumDiscardFrames");
        double imaged = (double)Slices * repeats;
        double? saved = volume >= imaged * Averaged ? volume / Averaged : volume;
        return Size((saved - imaged ?? discarded) + 1) - 1;
    }

    // A MATLAB vector or a JSON array: 2, [1;2], [1 2 4], [1, 2] or 1:3.
    private static double? ListLength(string? list) => list?.Trim('[', ']').Split(':') switch
    {
        null => null,
        [string first, string last] => MetadataUnits.Number(last) - MetadataUnits.Number(first) + 1,
        _ => list.Split(['[', ']', ';', ',', ' ', '\t', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries).Length,
    };

    // From version 2016, the settings also follow the BigTIFF header, after a magic number, a version and two lengths.
    private static string HeaderBlock(TiffBytes tiff)
    {
        const long Magic = 117637889;
        const int BlockAt = 16;
        const int BlockBytes = 16;
        const int LengthAt = 8;
        byte[]? block = tiff.File.Holds(BlockAt, BlockBytes) ? tiff.File.Read(BlockAt, BlockBytes) : null;
        return block is not null && tiff.Word(block, 0) == Magic
            ? TiffDirectory.Decode(tiff.File.Read(BlockAt + BlockBytes, tiff.Word(block, LengthAt)))
            : "";
    }

    // With arbitrary depths, the number of slices keeps whatever value it had before.
    private double? CountSlices()
    {
        if (IsFast && IsOn("hFastZ.useArbitraryZs") && settings.Ending("hFastZ.waveformType")?.Trim('\'') != "sawtooth")
        {
            return ListLength(settings.Ending("hFastZ.userZs", "hStackManager.zs")) ?? StatedSlices;
        }

        // With several focusing devices, each depth is a row.
        bool isArbitrary = settings.Ending("stackDefinition")?.Trim('\'') == "arbitrary" && Number("actualNumSlices") is null;
        return (isArbitrary ? settings.Ending("arbitraryZs") : null) switch
        {
            null => StatedSlices,
            { } rows when rows.Contains(';') => rows.Count(';') + 1,
            { } list => ListLength(list),
        };
    }

    private bool IsOn(params string[] names) => settings.Ending(names) is "true" or "1";

    private bool IsOff(params string[] names) => settings.Ending(names) is "false" or "0";

    private double? Number(params string[] names) => MetadataUnits.Number(settings.Ending(names));

    private int Size(double? value) => Axis.Claimed('T', value, path).Size;
}
