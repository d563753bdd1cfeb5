namespace AstroBeats.Engine;

/// <summary>How to open a movie: the part to read, and a scale in µm and Hz that overrides the file's.</summary>
internal sealed record RecordingOptions
{
    public MovieSelection Selection { get; init; } = new();

    public double? PixelSize { get; init; }

    public double? FrameRate { get; init; }
}
