using System.Runtime.CompilerServices;

namespace AstroBeats.Formats;

/// <summary>The range and mean of a movie's finite values, each null when it has none.</summary>
/// <param name="Mean">Their mean.</param>
/// <param name="Minimum">The least.</param>
/// <param name="Maximum">The greatest.</param>
/// <param name="AtMaximum">How many equal the greatest: many, when the camera saturated.</param>
/// <param name="NotFinite">How many values are NaN or infinite.</param>
/// <param name="BlankFrames">How many frames hold a single value, or none that is finite.</param>
internal sealed record MovieStatistics(
    double? Mean, float? Minimum, float? Maximum, long AtMaximum, long NotFinite, int BlankFrames)
{
    /// <summary>Reads every frame once, in order.</summary>
    public static MovieStatistics Of(Movie movie, Action<double> progress, CancellationToken cancellation)
    {
        double sum = 0;
        float least = float.MaxValue;
        float greatest = float.MinValue;
        long atGreatest = 0;
        long finite = 0;
        int blank = 0;
        movie.Scan(movie.Bounds, (frame, pixels) =>
        {
            cancellation.ThrowIfCancellationRequested();
            var (frameSum, low, high, count) = Summarise(pixels);
            if (high >= greatest)
            {
                atGreatest = (high == greatest ? atGreatest : 0) + pixels.Count(high);
                greatest = high;
            }

            sum += frameSum;
            least = Math.Min(least, low);
            finite += count;
            blank += low >= high ? 1 : 0;
            progress((frame + 1.0) / movie.Frames);
        });
        long notFinite = movie.Bounds.Volume - finite;
        return finite > 0
            ? new(sum / finite, least, greatest, atGreatest, notFinite, blank)
            : new(null, null, null, 0, notFinite, blank);
    }

    // Summed in doubles: float lanes would lose the decimals of a mean near 32768.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double Sum, float Least, float Greatest, int Count) Summarise(ReadOnlySpan<float> pixels)
    {
        double sum = 0;
        float least = float.MaxValue;
        float greatest = float.MinValue;
        int count = 0;
        foreach (float value in pixels)
        {
            if (float.IsFinite(value))
            {
                sum += value;
                least = float.MinNative(least, value);
                greatest = float.MaxNative(greatest, value);
                count++;
            }
        }

        return (sum, least, greatest, count);
    }
}
