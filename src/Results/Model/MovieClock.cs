namespace AstroBeats.Results;

/// <summary>The one place where a result's frames become seconds.</summary>
internal sealed class MovieClock(RunRecord record)
{
    public const double SecondsPerMinute = 60;

    public double Duration => Between(0, record.Input.Frames);

    /// <summary>A count as a rate; NaN when no time was observed.</summary>
    public static double PerMinute(int count, double seconds) => seconds > 0 ? count * SecondsPerMinute / seconds : double.NaN;

    /// <summary>When a frame starts. The frame after the last gives the movie's end.</summary>
    public double SecondsAt(int frame) => frame / record.Calibration.FrameRate;

    /// <summary>The time for which the frames from <paramref name="first"/> to before <paramref name="end"/> were filmed.</summary>
    public double Between(int first, int end) => (end - first) / record.Calibration.FrameRate;
}
