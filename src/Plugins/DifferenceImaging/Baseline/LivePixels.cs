namespace AstroBeats.Plugins;

/// <summary>The pixels that follow the light: not a registered movie's blank border, a saturated patch or the margin of drift.</summary>
internal static class LivePixels
{
    private const int SampledFrames = 20;

    /// <summary>1 for each such pixel, and 0 for the others.</summary>
    public static float[] Find(StageContext context, Movie movie)
    {
        // Where photons are few, single pixels stay still by chance. Only whole still areas count, to their very edge.
        float[] noise = PixelNoise.Measure(context, movie, SampledFrames), window = Filter.TopHat(5), live = new float[noise.Length];
        Array.Fill(live, 1);
        if (noise.AsSpan().Contains(0))
        {
            float[] still = Array.ConvertAll(Filter.Smooth(noise, movie.Height, movie.Width, window), around => around == 0 ? 1f : 0);
            live = Array.ConvertAll(Filter.Smooth(still, movie.Height, movie.Width, window), share => share > 0 ? 0f : 1);
        }

        Region steady = SteadyField.Of(movie.Field, context.Find<Drift>());
        for (int y = 0; y < movie.Height; y++)
        {
            Span<float> row = live.AsSpan(y * movie.Width, movie.Width);
            bool inView = y >= steady.Top && y < steady.Bottom && steady.Width > 0;
            row[..(inView ? steady.Left : movie.Width)].Clear();
            row[(inView ? steady.Right : 0)..].Clear();
        }

        return live;
    }
}
