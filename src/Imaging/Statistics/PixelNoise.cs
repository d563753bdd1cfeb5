using System.Runtime.CompilerServices;

namespace AstroBeats.Imaging;

/// <summary>Each pixel's noise, from the differences between successive frames. Transients and spikes are clipped.</summary>
public static class PixelNoise
{
    // For normal noise the mean magnitude of a difference is 2σ/√π. Clipping it at three times that mean loses 1%.
    private const float MeanDifferenceToSigma = 0.886f / 0.99f, Clip = 3;

    /// <summary>Each pixel's standard deviation, from at most about <paramref name="frames"/> frames in short runs.</summary>
    /// <returns>0 for a pixel that never changes.</returns>
    public static float[] Measure(StageContext context, FrameSource source, int frames)
    {
        int run = Math.Min(source.Frames, frames >= source.Frames ? source.Frames : 5);
        int[] starts = Tiles.Spread(source.Frames - run + 1, Math.Max(1, frames / run));
        int count = starts.Length * (run - 1);
        float[] sigma = new float[source.Field.Area];
        Box[] bands = count == 0 ? [] : Tiles.Bands(source, Math.Max(4, (1 << 19) / count / source.Width), source.Frames);
        context.For(bands.Length, index =>
        {
            Region band = bands[index].Region;
            using Scratch differences = new(band.Area, count), previous = new(band.Area);
            int next = 0;
            foreach (int start in starts)
            {
                source.Scan(new Box(start, run, band), (frame, pixels) =>
                {
                    if (frame > start)
                    {
                        Rows.Mix(pixels, 1, previous.Span, -1, differences[next++]);
                    }

                    pixels.CopyTo(previous.Span);
                });
            }

            Simd.Run(band.Area, new ClippedMean
            {
                Differences = differences.All,
                Stride = differences.Stride,
                Count = count,
                Sigma = sigma.AsSpan(band.Top * band.Width),
            });
        });
        return sigma;
    }

    /// <summary>The pixels that lie in an area that never changes, given each pixel's noise.</summary>
    public static bool[] StillAreas(float[] noise, Region field)
    {
        if (!noise.AsSpan().Contains(0))
        {
            return new bool[noise.Length];
        }

        // Where photons are few, single pixels stay still by chance. Only what a still square of five pixels covers counts.
        float[] window = Filter.TopHat(5);
        float[] around = Filter.Smooth(noise, field.Height, field.Width, window);
        float[] centres = Array.ConvertAll(around, sigma => sigma == 0 ? 1f : 0);
        return Array.ConvertAll(Filter.Smooth(centres, field.Height, field.Width, window), share => share > 0);
    }

    // A mean, unlike a median, does not collapse to 0 or jump between whole counts on coarsely quantised data.
    private ref struct ClippedMean : IKernel
    {
        public ReadOnlySpan<float> Differences;
        public int Stride, Count;
        public Span<float> Sigma;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<T>(int index)
            where T : struct, ILanes<T>
        {
            T mean = T.Fill(float.MaxValue / Clip), zero = T.Fill(0);
            for (int round = 0; round < 4; round++)
            {
                T sum = zero, limit = mean * T.Fill(Clip);
                for (int i = 0; i < Count; i++)
                {
                    T difference = T.Load(Differences, (i * Stride) + index);
                    sum += T.Min(T.Abs(difference), limit);
                }

                mean = sum / T.Fill(Count);
            }

            (mean * T.Fill(MeanDifferenceToSigma)).Store(Sigma, index);
        }
    }
}
