namespace AstroBeats.Results;

/// <summary>The one place where a result's frames become seconds.</summary>
internal sealed class MovieClock(RunRecord record)
{
    public const double SecondsPerMinute = 60;

    private readonly Calibration scale = record.Calibration.Scale;

    /// <summary>The time that was filmed.</summary>
    public double Duration => Between(0, record.Input.Frames);

    /// <summary>When the last frame ends, which is later than <see cref="Duration"/> after a pause.</summary>
    public double End => SecondsAt(record.Input.Frames);

    /// <summary>A count as a rate; NaN when no time was observed.</summary>
    public static double PerMinute(int count, double seconds) => seconds > 0 ? count * SecondsPerMinute / seconds : double.NaN;

    /// <summary>When a frame starts. The frame after the last gives the movie's end.</summary>
    public double SecondsAt(int frame) => scale.TimeAt(frame);

    /// <summary>
    /// The time for which the frames from <paramref name="first"/> to before <paramref name="end"/> were filmed,
    /// without dropped frames and pauses.
    /// </summary>
    public double Between(int first, int end) => scale.FrameTimes is null || end < first
        ? (end - first) / scale.FrameRate
        : Enumerable.Range(first, end - first).Sum(scale.IntervalAt);
}
