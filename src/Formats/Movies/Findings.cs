using static System.FormattableString;

namespace AstroBeats.Formats;

/// <summary>Collects what a reader learns about a file, on the way to a <see cref="MovieInfo"/>.</summary>
internal sealed class Findings(string path, string format)
{
    // Files round a pixel's width and height separately, so a smaller difference between them means nothing.
    private const double Rounding = 0.002;
    private const double PlainlyOblong = 0.02;
    private const double ShortestInterval = 1e-12;

    private (double Value, string Source)? pixelSize;
    private (double Value, string Source)? frameRate;
    private double? pixelHeight;
    private bool followsStamps;

    public string Path { get; } = path;

    public string Format { get; set; } = format;

    public int Channels { get; set; } = 1;

    public int Positions { get; set; } = 1;

    public int Planes { get; set; } = 1;

    /// <summary>Why frames are missing from the end, as a sentence; null when the movie is whole.</summary>
    public string? Damage { get; set; }

    public bool HasFrameRate => frameRate is not null;

    /// <summary>Whether it stops part of the way through a time point, which would put a following file out of step.</summary>
    public bool EndsPartWay { get; set; }

    /// <summary>When each frame was taken, in seconds on the microscope's clock; null when the file does not say.</summary>
    public IReadOnlyList<double>? Stamps { get; private set; }

    /// <summary>
    /// Whether release 1.0.0 took other pixels from this file as the frames. It changes the movie's fingerprint,
    /// so that results and reviews made then are not laid over these frames.
    /// </summary>
    public bool WasMisread { get; set; }

    public List<string> Files { get; } = [path];

    public List<string> Notes { get; } = [];

    public List<string> Warnings { get; } = [];

    /// <summary>Notes how many channels (C), positions (P) or planes (Z) there are.</summary>
    public void Record(char letter, int count)
    {
        Channels = letter == 'C' ? count : Channels;
        Positions = letter == 'P' ? count : Positions;
        Planes = letter == 'Z' ? count : Planes;
    }

    /// <summary>Offers a pixel's width and height in µm. The first usable offer stands.</summary>
    public void OfferPixelSize(double? width, double? height, string source)
    {
        if (pixelSize is not null || width is not (> 0 and < double.PositiveInfinity))
        {
            return;
        }

        pixelSize = (width.Value, source);
        double difference = height is > 0 and < double.PositiveInfinity ? Math.Abs((height.Value / width.Value) - 1) : 0;
        pixelHeight = difference > Rounding ? height : null;
        if (difference > PlainlyOblong)
        {
            Warnings.Add(Invariant($"The pixels are not square ({width:G4} by {height:G4} µm). ")
                + "Areas and lengths allow for that; the search for events and the pictures use their width.");
        }
    }

    /// <summary>Offers the seconds between frames. The first usable offer stands.</summary>
    public void OfferInterval(double? seconds, string source)
    {
        if (frameRate is null && seconds is > ShortestInterval and < double.PositiveInfinity)
        {
            frameRate = (1 / seconds.Value, source);
        }
    }

    /// <summary>
    /// Offers the time of each frame in seconds, and warns when they are uneven. They outrank the interval that was asked of
    /// the microscope, which it may not have kept, unless the two agree.
    /// </summary>
    public void OfferTimes(IReadOnlyList<double> seconds, string source, double? intended = null)
    {
        if (frameRate is not null || seconds.Count == 0 || !seconds.All(double.IsFinite))
        {
            return;
        }

        Stamps = seconds;
        if (seconds.Count == 1)
        {
            return;
        }

        var clock = new FrameClock(seconds, intended);
        if (clock.Shortest < 0)
        {
            Warnings.Add($"The frames are not in the order of their times ({source}). Check their order, and --axes.");
            return;
        }

        OfferInterval(clock.Interval, source);
        followsStamps = HasFrameRate && clock.Slips;
        if (followsStamps && clock.IsUneven)
        {
            Warnings.Add(Invariant($"The frames are unevenly timed: {clock.Shortest:G3} to {clock.Longest:G3} s apart. ")
                + Invariant($"Times and rates follow the stamps; the search for events assumes {clock.Interval:G3} s a frame."));
        }
    }

    public MovieInfo ToInfo(SampleType type) => ToInfo(type.Name);

    public MovieInfo ToInfo(string sampleType) => new(Format, sampleType)
    {
        Channels = Channels,
        Positions = Positions,
        Planes = Planes,
        PixelSize = pixelSize?.Value,
        PixelHeight = pixelHeight,
        PixelSizeSource = pixelSize?.Source,
        FrameRate = frameRate?.Value,
        FrameRateSource = frameRate?.Source,
        FrameTimes = followsStamps ? Stamps : null,
        Files = Files,
        Notes = Notes,
        Warnings = Warnings,
    };
}
