namespace AstroBeats.Plugins;

/// <summary>
/// The pixels that follow the light: not those that are always left out, or that lie in an area that never changes.
/// </summary>
internal static class LivePixels
{
    private const int SampledFrames = 20;

    /// <summary>1 for each such pixel, and 0 for the others.</summary>
    public static float[] Find(StageContext context, Movie movie, BlindSpots blind)
    {
        float[] live = blind.InView(1);
        float[] noise = PixelNoise.Measure(context, movie, SampledFrames);
        bool[] still = PixelNoise.StillAreas(noise, movie.Field);

        // In a movie without noise most of the field is still, and says that the light is steady.
        if (still.AsSpan().Count(true) < still.Length / 2)
        {
            for (int i = 0; i < live.Length; i++)
            {
                live[i] = still[i] ? 0 : live[i];
            }
        }

        return live;
    }
}
