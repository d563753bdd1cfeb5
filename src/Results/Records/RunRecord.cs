namespace AstroBeats.Results;

/// <summary>The contents of <c>run.json</c>: enough to repeat a run and to tell whether it is out of date.</summary>
/// <param name="Version">The version of AstroBeats.</param>
/// <param name="Input">The movie.</param>
/// <param name="Calibration">Its scale.</param>
/// <param name="Recipe">The recipe's name or path.</param>
/// <param name="Stages">The pipeline, in order.</param>
/// <param name="Summary">The figures of the result as it was written. A value may be NaN.</param>
/// <param name="Warnings">Those of the reader, the calibration and the stages.</param>
internal sealed record RunRecord(
    string Version,
    InputRecord Input,
    CalibrationRecord Calibration,
    string Recipe,
    IReadOnlyList<StageRecord> Stages,
    IReadOnlyDictionary<string, double> Summary,
    IReadOnlyList<string> Warnings)
{
    /// <summary>The figures that stages gave, from which the summary is made again after a review.</summary>
    public IReadOnlyDictionary<string, double> StageFigures { get; init; } = Summary;

    /// <summary>The warnings that followed from the result as it was written. They are worked out anew when it is read.</summary>
    public IReadOnlyList<string> Cautions { get; init; } = [];

    public CameraModel? Camera { get; init; }

    /// <summary>The names of the user's regions, in the order of their labels.</summary>
    public IReadOnlyList<string> Regions { get; init; } = [];

    /// <summary>As <see cref="NamedRegions.Margin"/>.</summary>
    public double? RegionMargin { get; init; }

    /// <summary>As <see cref="Sites.Radius"/>.</summary>
    public Distance? SiteRadius { get; init; }

    /// <summary>The <see cref="ReviewState.Digest"/> of the review that the files were written with.</summary>
    public string ReviewDigest { get; init; } = "";

    /// <summary>How many detections the user has deleted from the event table.</summary>
    public int DeletedRows { get; init; }

    /// <summary>The digest of each file written with it, by name. Any other file in the folder is the user's.</summary>
    public IReadOnlyDictionary<string, string> Files { get; init; } = new Dictionary<string, string>();

    /// <summary>What a study says about the run, such as the key that tells whether it must be repeated.</summary>
    public IReadOnlyDictionary<string, string> Study { get; init; } = new Dictionary<string, string>();
}

/// <summary>The movie of a run. The path is absolute.</summary>
internal sealed record InputRecord(
    string Path, string Fingerprint, string Format, string SampleType, int Frames, int Height, int Width,
    MovieSelection Selection)
{
    public Box Bounds => new(0, Frames, new Region(0, 0, Height, Width));

    /// <summary>The frames that the user excluded, counted from the start of the file.</summary>
    public FrameRanges Excluded { get; init; } = FrameRanges.None;

    /// <summary>Whether the user excluded a frame, counted from the first that was read.</summary>
    public bool IsExcluded(int frame) => Excluded.Contains(frame + (Selection.FirstFrame ?? 0));

    /// <summary>The file's channels times its planes, which take turns in ImageJ's stack. Null in a result of 1.0.0.</summary>
    public int? ImagesPerFrame { get; init; }

    /// <summary>The selection, with its channel spelt out if the file has several images a frame, as ImageJ needs it.</summary>
    public MovieSelection InHyperstack => ImagesPerFrame > 1 ? Selection with { Channel = Selection.Channel ?? 0 } : Selection;
}

/// <summary>A movie's scale in µm and Hz, and where each number came from: metadata, a flag, or <see cref="Assumed"/>.</summary>
internal sealed record CalibrationRecord(double PixelSize, string PixelSizeSource, double FrameRate, string FrameRateSource)
{
    public const string Assumed = "assumed";

    /// <inheritdoc cref="Calibration.PixelAspect"/>
    public double PixelAspect { get; init; } = 1;

    /// <inheritdoc cref="Calibration.FrameTimes"/>
    public IReadOnlyList<double>? FrameTimes { get; init; }

    public Calibration Scale => new(PixelSize, FrameRate) { PixelAspect = PixelAspect, FrameTimes = FrameTimes };

    /// <summary>The scale with NaN for a part that was assumed, which a written image must not pass off as known.</summary>
    public Calibration Known => Scale with
    {
        PixelSize = PixelSizeSource == Assumed ? double.NaN : PixelSize,
        FrameRate = FrameRateSource == Assumed ? double.NaN : FrameRate,
    };
}

/// <summary>One stage of a run. Parameters are in the form that <c>--set</c> accepts; rejections are counted by reason.</summary>
internal sealed record StageRecord(
    string Name,
    string Plugin,
    string PluginVersion,
    IReadOnlyDictionary<string, string> Parameters,
    double Seconds,
    IReadOnlyDictionary<string, int> Rejected)
{
    /// <summary>What the stage says it does, for the report's methods paragraph.</summary>
    public string Description { get; init; } = "";

    /// <summary>The files that the stage adds to the result folder.</summary>
    public IReadOnlyList<string> Files { get; init; } = [];

    /// <summary>The declared unit of each parameter that has one.</summary>
    public IReadOnlyDictionary<string, string> Units { get; init; } = new Dictionary<string, string>();
}
