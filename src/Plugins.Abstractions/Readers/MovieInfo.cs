namespace AstroBeats;

/// <summary>What a reader understood of a file.</summary>
/// <param name="Format">The format's name, such as "ImageJ TIFF".</param>
/// <param name="SampleType">The stored type, such as "uint16". Only types that start with "float" may hold NaN.</param>
public sealed record MovieInfo(string Format, string SampleType)
{
    /// <summary>The number of channels in the file.</summary>
    public int Channels { get; init; } = 1;

    /// <summary>The number of stage positions or series in the file.</summary>
    public int Positions { get; init; } = 1;

    /// <summary>The number of focal planes in the file.</summary>
    public int Planes { get; init; } = 1;

    /// <summary>Micrometres a pixel as the file states it, plausible or not; null when it does not.</summary>
    public double? PixelSize { get; init; }

    /// <summary>A pixel's height in micrometres, where it may differ from <see cref="PixelSize"/>, its width.</summary>
    public double? PixelHeight { get; init; }

    /// <summary>The metadata that gave <see cref="PixelSize"/>.</summary>
    public string? PixelSizeSource { get; init; }

    /// <summary>Frames a second as the file states it; null when it does not.</summary>
    public double? FrameRate { get; init; }

    /// <summary>The metadata that gave <see cref="FrameRate"/>.</summary>
    public string? FrameRateSource { get; init; }

    /// <summary>When each frame was taken, in seconds on any clock. Null when <see cref="FrameRate"/> says it all.</summary>
    public IReadOnlyList<double>? FrameTimes { get; init; }

    /// <summary>
    /// Why frames are missing from the end, as a sentence; null when the movie is whole.
    /// The host then says how many are whole, and reads those only when <c>--frames</c> asks for them.
    /// </summary>
    public string? Damage { get; init; }

    /// <summary>Every file that holds frames of the movie.</summary>
    public IReadOnlyList<string> Files { get; init; } = [];

    /// <summary>How the axes were decided and from which metadata, shown by <c>info</c>.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>What the user must know before trusting the result, shown on every run.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}
