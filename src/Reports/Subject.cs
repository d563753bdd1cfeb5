using AstroBeats.Formats;

namespace AstroBeats.Reports;

/// <summary>
/// A result with its movie, as the pictures and the report see it. They share what is computed here, from any thread.
/// </summary>
internal sealed class Subject
{
    private readonly Lazy<MovieSample?> sample;
    private readonly Lazy<Outline[]> outlines;

    /// <param name="name">What to call the movie.</param>
    /// <param name="result">The result.</param>
    /// <param name="movie">The frames; null when they can no longer be found.</param>
    /// <param name="cancellation">Stops the drawing.</param>
    public Subject(string name, MovieResult result, Movie? movie, CancellationToken cancellation)
    {
        Name = name;
        Result = result;
        Movie = movie;
        Cancellation = cancellation;
        sample = new(() => movie is null ? null : new MovieSample(movie, result, cancellation));
        outlines = new(() => [.. result.Events.Select(Outline.Of)]);
    }

    public string Name { get; }

    public MovieResult Result { get; }

    public Movie? Movie { get; }

    public CancellationToken Cancellation { get; }

    public Box Bounds => Result.Record.Input.Bounds;

    public double Seconds => Result.Facts.Clock.Duration;

    /// <summary>Where an axis of time ends, which is beyond <see cref="Seconds"/> after a pause.</summary>
    public double End => Result.Facts.Clock.End;

    /// <summary>Where a frame lies on an axis of time, from 0 to 1.</summary>
    public double ShareAt(double frame) => Result.Calibration.TimeAt(frame) / End;

    /// <summary>The words that go under the number of events.</summary>
    public string EventsLabel => (Result.IsReviewed ? "reviewed " : "") + (Result.Figures.Events == 1 ? "event" : "events");

    public MovieSample? Sample => sample.Value;

    /// <summary>The neuron at rest; without the movie, its mask.</summary>
    public GreyImage Background => Sample?.Image ?? MaskImage();

    /// <summary>The recipe's name without its folder.</summary>
    public string Recipe => Path.GetFileNameWithoutExtension(Result.Record.Recipe) is { Length: > 0 } name ? name : "unnamed";

    /// <summary>Such as "600 frames at 10 Hz".</summary>
    public string TimeScale =>
        $"{Html.Count(Bounds.Frames, "frame")} at "
        + $"{Html.Number(Result.Calibration.FrameRate)} Hz{Doubt(Result.Record.Calibration.FrameRateSource)}";

    /// <summary>Such as "512 × 512 pixels of 0.16 µm".</summary>
    public string SpaceScale => $"{Bounds.Region.Width} × {Bounds.Region.Height} pixels of "
        + $"{Html.Number(Result.Calibration.PixelSize)} µm{Doubt(Result.Record.Calibration.PixelSizeSource)}";

    public EventTrace TraceOf(Transient transient) =>
        EventTrace.Of(transient, Movie, Result.Facts.Reference, Result.FramesLeftOut);

    public Outline OutlineOf(Transient transient) => outlines.Value[transient.Id - 1];

    /// <summary>How far a frame has moved from <see cref="Background"/>, in whole pixels.</summary>
    public (int Down, int Right) ShiftAt(int frame) => Result.Facts.Reference.ShiftAt(frame);

    /// <summary>The events from the strongest, or in time order if no stage says.</summary>
    public List<Transient> ByStrength()
    {
        List<Transient> events = [.. Result.Events];
        events.Sort(
            (a, b) => b[EventColumns.Strength].CompareTo(a[EventColumns.Strength]) is not 0 and int order ? order : a.Id - b.Id);
        return events;
    }

    /// <summary>
    /// A round length for a scale bar, about an eighth of the field's width: in µm, or in pixels when the pixel size is not
    /// known.
    /// </summary>
    public (double Pixels, string Label) ScaleBar()
    {
        bool known = Result.Record.Calibration.PixelSizeSource != CalibrationRecord.Assumed;
        double unit = known ? Result.Calibration.PixelSize : 1;
        double length = Axis.RoundUp(Bounds.Region.Width * unit / 12);
        return (length / unit, $"{Html.Number(length)} {(known ? "µm" : "px")}");
    }

    private static string Doubt(string source) => source == CalibrationRecord.Assumed ? " (assumed)" : "";

    private GreyImage MaskImage()
    {
        var height = Bounds.Region.Height;
        var width = Bounds.Region.Width;
        float[] values = Result.Dendrites is { } mask
            ? Array.ConvertAll(mask.Pixels.ToArray(), inside => inside ? 1f : 0)
            : new float[height * width];
        GreyImage image = GreyImage.Of(values, height, width, 1024) with { Black = 0, White = 5 };
        return image with { Pixels = image.Shade(values, height, width) };
    }
}
