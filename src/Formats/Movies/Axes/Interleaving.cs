using System.Runtime.CompilerServices;

namespace AstroBeats.Formats;

/// <summary>Notices channels or planes that take turns in a stack whose metadata does not mention them.</summary>
internal static class Interleaving
{
    private const int LongestPeriod = 6, Rounds = 3, Side = 96;

    /// <summary>The number of images that take turns in the first frames, or 1.</summary>
    public static int Period(Movie movie)
    {
        int height = Math.Min(Side, movie.Height), width = Math.Min(Side, movie.Width);
        var centre = new Region((movie.Height - height) / 2, (movie.Width - width) / 2, height, width);
        float[][] frames = new float[Math.Min(movie.Frames, LongestPeriod * Rounds)][];
        if (frames.Length >= 2 * Rounds)
        {
            movie.Scan(new Box(0, frames.Length, centre), (frame, pixels) => frames[frame] = Coarse(pixels, width));
        }

        for (int period = 2; period * Rounds <= frames.Length; period++)
        {
            // In a real movie, a frame is no more like one several frames on than it is like the next.
            double nearest = double.MaxValue, furthest = 0;
            for (int frame = 0; frame + period < frames.Length; frame++)
            {
                nearest = Math.Min(nearest, Difference(frames[frame], frames[frame + 1]));
                furthest = Math.Max(furthest, Difference(frames[frame], frames[frame + period]));
            }

            if (nearest > 2 * furthest)
            {
                return period;
            }
        }

        return 1;
    }

    // Sums of 8×8 pixels, in which structure outweighs noise.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float[] Coarse(ReadOnlySpan<float> pixels, int width)
    {
        float[] sums = new float[Side / 8 * (Side / 8)];
        for (int y = 0, i = 0; i < pixels.Length; y++)
        {
            for (int x = 0; x < width; x++, i++)
            {
                sums[(y / 8 * (Side / 8)) + (x / 8)] += float.IsFinite(pixels[i]) ? pixels[i] : 0;
            }
        }

        return sums;
    }

    private static double Difference(float[] first, float[] second)
    {
        double sum = 0;
        for (int i = 0; i < first.Length; i++)
        {
            sum += Math.Abs(first[i] - second[i]);
        }

        return sum;
    }
}
