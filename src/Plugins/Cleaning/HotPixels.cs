using System.Runtime.CompilerServices;

namespace AstroBeats.Plugins;

/// <summary>
/// Finds pixels that always read high. They stay put when the specimen moves, and would anchor motion correction.
/// </summary>
internal static class HotPixels
{
    private const int SampledFrames = 15;

    /// <summary>The hot pixels away from the frame's border, sorted by pixel.</summary>
    public static Repair[] Find(StageContext context, Movie movie, float[] noise, float threshold, float sharpness)
    {
        float[] resting = Projection.Median(context, movie, Tiles.Spread(movie.Frames, SampledFrames));
        int width = movie.Width;
        var repairs = new List<Repair>();
        float[] scores = new float[Math.Max(0, width - 4)];
        for (int y = 2; y < movie.Height - 2 && scores.Length > 0; y++)
        {
            int start = (y * width) + 2;
            Simd.Run(scores.Length, new Height { Image = resting, Start = start, Width = width, Noise = noise, Score = scores });
            for (int x = 0; (x = Reductions.NextBeyond(scores, x, threshold)) >= 0; x++)
            {
                // A real punctum lifts the first ring of neighbours above the second.
                float near = Ring(resting, start + x, width, 1);
                float far = Ring(resting, start + x, width, 2);
                if (near - far < sharpness * (resting[start + x] - far))
                {
                    repairs.Add(new Repair(start + x, resting[start + x] - near));
                }
            }
        }

        return [.. repairs];
    }

    private static float Ring(float[] image, int pixel, int width, int reach)
    {
        int down = reach * width;
        return Robust.Median([image[pixel - reach], image[pixel + reach], image[pixel - down], image[pixel + down]]);
    }

    private ref struct Height : IKernel
    {
        public ReadOnlySpan<float> Image;
        public ReadOnlySpan<float> Noise;
        public int Start;
        public int Width;
        public Span<float> Score;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<T>(int index)
            where T : struct, ILanes<T>
        {
            int at = Start + index;
            T beside = T.Max(T.Load(Image, at - 1), T.Load(Image, at + 1));
            T above = T.Load(Image, at) - T.Max(beside, T.Max(T.Load(Image, at - Width), T.Load(Image, at + Width)));
            (T.Max(above, T.Fill(0)) / T.Max(T.Load(Noise, at), T.Fill(1e-30f))).Store(Score, index);
        }
    }
}
