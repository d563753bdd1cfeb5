namespace AstroBeats.Formats;

/// <summary>
/// Notices an array of rows × columns × frames that is read as frames × rows × columns. Averaging along time keeps a movie's
/// picture, and averaging across the field blurs it away. So time is the axis whose average keeps more contrast.
/// </summary>
internal static class TimeLast
{
    // Both averages are of this many values, spread along their axis, so that they keep the same share of the noise.
    private const int Steps = 8;

    // The middle axis is summed in this many bands, in which the picture outweighs the noise.
    private const int Bands = 16;
    private const int MostRowsInBand = 8;

    // Noise alone gives a ratio of 1, give or take 0.2.
    private const double ClearRatio = 1.8;

    public static bool IsLikely(Movie movie)
    {
        if (movie.Frames < Steps || movie.Width < Steps || movie.Height < Bands)
        {
            return false;
        }

        double[] alongFirst = new double[Bands * Steps];
        double[] alongLast = new double[Bands * Steps];
        for (int first = 0; first < Steps; first++)
        {
            double[] cells = Sample(movie, Middle(first, movie.Frames));
            for (int cell = 0; cell < cells.Length; cell++)
            {
                int band = cell / Steps;
                alongFirst[cell] += cells[cell];
                alongLast[(band * Steps) + first] += cells[cell];
            }
        }

        return Contrast(alongLast) > ClearRatio * Contrast(alongFirst);
    }

    // A frame's bands at each step along its width. Its mean is taken away, so that bleaching and flashes are no contrast.
    private static double[] Sample(Movie movie, int frame)
    {
        int rowsInBand = Math.Min(MostRowsInBand, movie.Height / Bands);
        int rows = rowsInBand * Bands;
        float[] pixels = movie.Read(new Box(frame, 1, new Region((movie.Height - rows) / 2, 0, rows, movie.Width)));
        double level = pixels.Where(float.IsFinite).DefaultIfEmpty().Average();
        double[] cells = new double[Bands * Steps];
        for (int row = 0; row < rows; row++)
        {
            for (int last = 0; last < Steps; last++)
            {
                float value = pixels[(row * movie.Width) + Middle(last, movie.Width)];
                cells[(row / rowsInBand * Steps) + last] += float.IsFinite(value) ? value - level : 0;
            }
        }

        return cells;
    }

    private static double Contrast(double[] sums) => sums.Sum(sum => sum * sum);

    private static int Middle(int step, int size) => (int)((step + 0.5) * size / Steps);
}
