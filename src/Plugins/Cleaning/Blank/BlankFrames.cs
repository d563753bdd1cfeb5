namespace AstroBeats.Plugins;

/// <summary>Finds the frames on which the specimen vanishes, from the contrast in a few of their rows.</summary>
internal static class BlankFrames
{
    private const int SampledRows = 8;
    private const int NarrowestField = 16;

    // The outer part of each side may hold a registered movie's changing border.
    private const int BorderParts = 8;

    // The usual contrast is the upper quartile's, so that the shutter may be closed for most of the movie.
    private const double UsualQuantile = 0.75;

    // Where the contrast jumps about by more than this share from frame to frame, it is noise and not a specimen.
    private const float MostScatter = 0.1f;

    // A shutter moves within this many frames. Bleaching and calcium take longer to change the contrast so far.
    private const int ShutterFrames = 3;

    // Beside a blank stretch, a frame with less than this share of its neighbour's contrast was lit for only a part of its time.
    private const float FullyLit = 0.85f;

    public static List<Artefact> Find(StageContext context, Movie movie, float minContrast)
    {
        if (movie.Width < NarrowestField || minContrast == 0)
        {
            return [];
        }

        float[] means = new float[movie.Frames];
        float[] contrasts = new float[movie.Frames];
        context.For(movie.Frames, frame => contrasts[frame] = Contrast(movie, frame, out means[frame]));
        float usual = Robust.Quantile([.. contrasts], UsualQuantile);
        int[] bright = [.. Enumerable.Range(1, movie.Frames - 1).Where(frame => contrasts[frame] > usual / 2)];
        float scatter = Robust.Median(Array.ConvertAll(bright, frame => Math.Abs(contrasts[frame] - contrasts[frame - 1])));
        float usualMean = Robust.Median(Array.ConvertAll(bright, frame => means[frame]));
        if (scatter > MostScatter * usual)
        {
            return [];
        }

        bool Exists(int frame) => frame >= 0 && frame < movie.Frames;
        bool IsLit(int frame) => !Exists(frame) || contrasts[frame] > usual / 3;
        bool IsPartlyLit(int frame, int next) => Exists(frame) && Exists(next) && contrasts[frame] < FullyLit * contrasts[next];

        var found = new List<Artefact>();
        foreach (var (start, end) in Runs.Where(movie.Frames, frame => contrasts[frame] < minContrast * usual, ShutterFrames))
        {
            if (IsLit(start - ShutterFrames) && IsLit(end - 1 + ShutterFrames))
            {
                int first = IsPartlyLit(start - 1, start - 2) ? start - 1 : start;
                int last = IsPartlyLit(end, end + 1) ? end : end - 1;
                string kind = means[start] < usualMean ? "closed shutter" : "blinding light";
                found.Add(new Artefact(kind, new Box(first, last - first + 1, movie.Field), Treatment.LeftOut));
            }
        }

        return found;
    }

    // Neighbouring pixels share the specimen's structure and not their noise, so their covariance holds only the first.
    private static float Contrast(Movie movie, int frame, out float mean)
    {
        int top = movie.Height / BorderParts;
        int left = movie.Width / BorderParts;
        int[] rows = Tiles.Spread(movie.Height - (2 * top), SampledRows);
        using var line = new Scratch(movie.Width - (2 * left));
        Span<float> values = line.Span;
        double shared = 0;
        mean = 0;
        foreach (int row in rows)
        {
            movie.Read(frame, new Region(top + row, left, 1, values.Length), values);
            float level = (float)(Reductions.Sum(values) / values.Length);
            Rows.Scale(values, 1, -level, values);
            shared += Reductions.Dot(values[1..], values);
            mean += level / rows.Length;
        }

        return (float)Math.Sqrt(Math.Max(0, shared));
    }
}
