namespace AstroBeats.Imaging;

/// <summary>
/// Scales that must not shrink below some pixels or frames. A lab that films with coarse pixels or slow frames is after large or
/// slow events, which a baseline of a few pixels or frames would follow and subtract. A scale in pixels or frames stays as given.
/// </summary>
public static class Scales
{
    /// <summary>A distance in pixels; at least <paramref name="least"/> if it is given in micrometres.</summary>
    public static double PixelsAtLeast(this Calibration scale, Distance distance, double least) =>
        distance.IsMicrons ? Math.Max(scale.Pixels(distance), least) : distance.Value;

    /// <summary>A duration in frames; at least <paramref name="least"/> if it is given in seconds.</summary>
    public static double FramesAtLeast(this Calibration scale, Duration duration, double least) =>
        duration.IsSeconds ? Math.Max(scale.Frames(duration), least) : duration.Value;
}
