namespace AstroBeats;

/// <summary>The scale of a movie.</summary>
/// <param name="PixelSize">Micrometres a pixel.</param>
/// <param name="FrameRate">Frames a second.</param>
public sealed record Calibration(double PixelSize, double FrameRate)
{
    /// <summary>A distance in this movie's pixels.</summary>
    public double Pixels(Distance distance) => distance.IsMicrons ? distance.Value / PixelSize : distance.Value;

    /// <summary>A duration in this movie's frames.</summary>
    public double Frames(Duration duration) => duration.IsSeconds ? duration.Value * FrameRate : duration.Value;

    /// <summary>A distance rounded to whole pixels, and at least <paramref name="least"/>.</summary>
    public int WholePixels(Distance distance, int least = 1) => Whole(Pixels(distance), least);

    /// <summary>A duration rounded to whole frames, and at least <paramref name="least"/>.</summary>
    public int WholeFrames(Duration duration, int least = 1) => Whole(Frames(duration), least);

    // The cap is beyond any movie, and leaves room to add and double counts without overflow.
    private static int Whole(double value, int least) =>
        Math.Max(least, (int)Math.Round(Math.Min(value, 1 << 28), MidpointRounding.AwayFromZero));
}
