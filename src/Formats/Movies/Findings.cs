namespace AstroBeats.Formats;

/// <summary>Collects what a reader learns about a file, on the way to a <see cref="MovieInfo"/>.</summary>
internal sealed class Findings(string path, string format)
{
    private (double Value, string Source)? pixelSize, frameRate;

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

    /// <summary>When the first frame was taken, in seconds on the microscope's clock.</summary>
    public double? StartTime { get; private set; }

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
        if (pixelSize is null && width is > 0 and < double.PositiveInfinity)
        {
            pixelSize = (width.Value, source);
            if (height > 0 && Math.Abs((height.Value / width.Value) - 1) > 0.02)
            {
                Warnings.Add(FormattableString.Invariant(
                    $"The pixels are not square ({width:G4} by {height:G4} µm). Distances and areas use their width."));
            }
        }
    }

    /// <summary>Offers the seconds between frames. The first usable offer stands.</summary>
    public void OfferInterval(double? seconds, string source)
    {
        if (frameRate is null && seconds is > 1e-12 and < double.PositiveInfinity)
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
        StartTime ??= seconds.Count > 0 ? seconds[0] : null;
        if (frameRate is not null || seconds.Count < 2 || !seconds.All(double.IsFinite))
        {
            return;
        }

        double[] steps = [.. seconds.Zip(seconds.Skip(1), (earlier, later) => later - earlier).Order()];
        double median = steps[steps.Length / 2];
        if (steps[0] < 0)
        {
            Warnings.Add($"The frames are not in the order of their times ({source}). Check their order, and --axes.");
            return;
        }

        // Clocks tick coarsely, so the mean is more exact than the median, once the occasional pause is left out of it.
        double[] usual = Array.FindAll(steps, step => step <= 2.5 * median);
        double mean = (usual.Length >= 0.75 * steps.Length ? usual : steps).Average();
        OfferInterval(intended > 0 && Math.Abs((median / intended.Value) - 1) < 0.01 ? intended : mean, source);
        if (steps[^1] > 2.5 * mean)
        {
            Warnings.Add(FormattableString.Invariant(
                $"The frames are unevenly timed: {steps[0]:G3} to {steps[^1]:G3} s apart. Reported times assume a steady rate."));
        }
    }

    public MovieInfo ToInfo(SampleType type) => new(Format, type.Name)
    {
        Channels = Channels,
        Positions = Positions,
        Planes = Planes,
        PixelSize = pixelSize?.Value,
        PixelSizeSource = pixelSize?.Source,
        FrameRate = frameRate?.Value,
        FrameRateSource = frameRate?.Source,
        Files = Files,
        Notes = Notes,
        Warnings = Warnings,
    };
}
