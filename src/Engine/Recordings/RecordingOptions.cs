namespace AstroBeats.Engine;

/// <summary>How to open a movie: the part to read, and a scale in µm and Hz that overrides the file's.</summary>
internal sealed record RecordingOptions
{
    public MovieSelection Selection { get; init; } = new();

    /// <summary>Frames to keep out of the analysis, counted from the start of the file.</summary>
    public FrameRanges Excluded { get; init; } = FrameRanges.None;

    public double? PixelSize { get; init; }

    public double? FrameRate { get; init; }

    /// <summary>The options that a saved result's movie was opened with: its part, and the scale where a flag gave it.</summary>
    public static RecordingOptions Of(RunRecord record)
    {
        CalibrationRecord scale = record.Calibration;
        return new RecordingOptions
        {
            Selection = record.Input.Selection,
            Excluded = record.Input.Excluded,
            PixelSize = scale.PixelSizeSource.StartsWith("--", StringComparison.Ordinal) ? scale.PixelSize : null,
            FrameRate = scale.FrameRateSource.StartsWith("--", StringComparison.Ordinal) ? scale.FrameRate : null,
        };
    }
}
