using System.Runtime.CompilerServices;

namespace AstroBeats.Formats;

/// <summary>Notices channels or planes that take turns in a stack whose metadata does not mention them.</summary>
internal static class Interleaving
{
    private const int LongestPeriod = 6;
    private const int Rounds = 3;

    // The middle of the field is compared, in sums of square cells, in which structure outweighs noise.
    private const int Side = 96;
    private const int Cell = 8;
    private const int CellsAcross = Side / Cell;

    /// <summary>The number of images that take turns in the first frames, or 1.</summary>
    public static int Period(Movie movie)
    {
        int height = Math.Min(Side, movie.Height);
        int width = Math.Min(Side, movie.Width);
        var centre = new Region((movie.Height - height) / 2, (movie.Width - width) / 2, height, width);
        float[][] frames = new float[Math.Min(movie.Frames, LongestPeriod * Rounds)][];
        if (frames.Length >= 2 * Rounds)
        {
            movie.Scan(new Box(0, frames.Length, centre), (frame, pixels) => frames[frame] = Coarse(pixels, width));
        }

        for (int period = 2; period * Rounds <= frames.Length; period++)
        {
            // In a real movie, a frame is no more like one several frames on than it is like the next.
            double nearest = double.MaxValue;
            double furthest = 0;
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float[] Coarse(ReadOnlySpan<float> pixels, int width)
    {
        float[] sums = new float[CellsAcross * CellsAcross];
        for (int y = 0; y * width < pixels.Length; y++)
        {
            for (int x = 0; x < width; x++)
            {
                float value = pixels[(y * width) + x];
                sums[(y / Cell * CellsAcross) + (x / Cell)] += float.IsFinite(value) ? value : 0;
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
