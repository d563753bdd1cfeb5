namespace AstroBeats.Evaluation;

/// <summary>The true events of one movie, and how they were read.</summary>
internal sealed record GroundTruth(IReadOnlyList<TrueEvent> Events)
{
    /// <summary>What the file was taken to be, such as "an ImageJ Results table, with Slice from 1".</summary>
    public string Format { get; init; } = "";

    /// <summary>The rows or regions that gave no event. <see cref="Warnings"/> says why.</summary>
    public int Skipped { get; init; }

    /// <summary>Null when the truth does not say.</summary>
    public int? ActionPotentials { get; init; }

    /// <summary>The file that the outlines came from, when it is not the truth file itself.</summary>
    public string? OutlineFile { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public static GroundTruth Of(Simulation simulation) =>
        new([.. simulation.Truth.Select(TrueEvent.From)]) { ActionPotentials = simulation.ActionPotentials.Count };

    public GroundTruth Warn(params IEnumerable<string> warnings) => this with { Warnings = [.. Warnings, .. warnings] };
}

/// <summary>The movie that a truth is about, as far as it is known, and how to read the truth.</summary>
/// <param name="Movie">Null for detections that came without a run record.</param>
/// <param name="PixelSize">In µm; null when it is not known.</param>
internal sealed record TruthContext(InputRecord? Movie = null, double? PixelSize = null)
{
    /// <summary>The positions are in µm, as ImageJ measures them on a calibrated image.</summary>
    public bool InMicrons { get; init; }

    /// <summary>Label stack, ROIs or NumPy archive; when null, one that is named after the truth file is used.</summary>
    public string? Outlines { get; init; }

    /// <summary>The file's frame that the analysis counts as 0. Annotations count from the start of the file.</summary>
    public int FirstFrame => Movie?.Selection.FirstFrame ?? 0;

    /// <summary>The movie's pixels, or more than any camera has.</summary>
    public Region Field => Movie?.Bounds.Region ?? new Region(0, 0, 1 << 14, 1 << 14);

    public static TruthContext Of(InputRecord movie, CalibrationRecord scale) =>
        new(movie, scale.PixelSizeSource == CalibrationRecord.Assumed ? null : scale.PixelSize);
}
