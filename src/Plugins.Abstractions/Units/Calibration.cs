namespace AstroBeats;

/// <summary>The scale of a movie.</summary>
/// <param name="PixelSize">Micrometres a pixel, along a row.</param>
/// <param name="FrameRate">Frames a second.</param>
public sealed record Calibration(double PixelSize, double FrameRate)
{
    // So many steps in a row that agree this closely are a phase of the recording with its own rate.
    private const int SteadySteps = 8;
    private const double SteadyTolerance = 0.1;

    /// <summary>A pixel's height over its width, which is 1 unless pixels are not square.</summary>
    public double PixelAspect { get; init; } = 1;

    /// <summary>A pixel's area in µm².</summary>
    public double PixelArea => PixelSize * PixelSize * PixelAspect;

    /// <summary>
    /// When each frame was taken, in seconds from the first. Null when the frames keep to <see cref="FrameRate"/>.
    /// </summary>
    public IReadOnlyList<double>? FrameTimes { get; init; }

    /// <summary>The seconds from the first frame to another, counting dropped frames and pauses. It may be fractional.</summary>
    public double TimeAt(double frame)
    {
        if (FrameTimes is not { Count: > 0 } times || !double.IsFinite(frame))
        {
            return frame / FrameRate;
        }

        int nearest = (int)Math.Clamp(Math.Round(frame), 0, times.Count - 1);
        return times[nearest] + ((frame - nearest) * IntervalAt(nearest));
    }

    /// <summary>The seconds for which a frame was filmed. A pause or a dropped frame after it is no part of that.</summary>
    public double IntervalAt(int frame)
    {
        if (FrameTimes is { } times)
        {
            // The last frame before a pause has no step of its own, and takes that of the frame before it.
            foreach (int step in (ReadOnlySpan<int>)[frame, frame - 1])
            {
                if (IsSteady(times, step))
                {
                    return times[step + 1] - times[step];
                }
            }
        }

        return 1 / FrameRate;
    }

    /// <summary>A distance in this movie's pixels.</summary>
    public double Pixels(Distance distance) => distance.IsMicrons ? distance.Value / PixelSize : distance.Value;

    /// <summary>A duration in this movie's frames.</summary>
    public double Frames(Duration duration) => duration.IsSeconds ? duration.Value * FrameRate : duration.Value;

    /// <summary>A distance rounded to whole pixels, and at least <paramref name="least"/>.</summary>
    public int WholePixels(Distance distance, int least = 1) => Whole(Pixels(distance), least);

    /// <summary>A duration rounded to whole frames, and at least <paramref name="least"/>.</summary>
    public int WholeFrames(Duration duration, int least = 1) => Whole(Frames(duration), least);

    private static bool IsSteady(IReadOnlyList<double> times, int step)
    {
        double SizeOf(int index) => index >= 0 && index + 1 < times.Count ? times[index + 1] - times[index] : double.NaN;
        double size = SizeOf(step);
        int alike = 1;
        foreach (int direction in (ReadOnlySpan<int>)[-1, 1])
        {
            int other = step + direction;
            while (alike < SteadySteps && Math.Abs(SizeOf(other) - size) < SteadyTolerance * size)
            {
                alike++;
                other += direction;
            }
        }

        return alike >= SteadySteps;
    }

    // The cap is beyond any movie, and leaves room to add and double counts without overflow.
    private static int Whole(double value, int least) =>
        Math.Max(least, (int)Math.Round(Math.Min(value, 1 << 28), MidpointRounding.AwayFromZero));
}
