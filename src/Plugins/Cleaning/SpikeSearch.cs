using System.Runtime.CompilerServices;

namespace AstroBeats.Plugins;

/// <summary>Finds pixels that jump for one frame while their neighbours do not.</summary>
internal static class SpikeSearch
{
    private const int BandRows = 32, BandFrames = 1200;

    // Beyond this share of a frame's pixels, the jumps are the signal itself: single photons on a dark field.
    private const double MostSpikes = 0.01;

    /// <summary>The spikes of each frame, sorted by pixel.</summary>
    public static Repair[][] Find(StageContext context, Movie movie, float[] noise, float threshold, float sharpness)
    {
        Box[] bands = Tiles.Bands(movie, BandRows, BandFrames);
        int across = bands.Count(band => band.Start == 0);
        var found = new Repair[]?[movie.Frames * across];
        context.For(movie.Frames < 3 ? 0 : bands.Length, index =>
        {
            Box band = bands[index], read = band.Grow(2, 1).Intersect(movie.Bounds);
            Region region = band.Region, held = read.Region;
            int inset = held.IndexOf(region.Top, 0), offset = region.Top * region.Width;
            using Scratch recent = new(held.Area, 3), scores = new(region.Area);
            var repairs = new List<Repair>();

            void Search(int frame, int before, int after)
            {
                if (frame < band.Start || frame >= band.End)
                {
                    return;
                }

                Span<float> now = recent[frame], a = recent[before], b = recent[after], score = scores.Span;
                var jump = new Jump { Now = now[inset..], A = a[inset..], B = b[inset..], Noise = noise.AsSpan(offset), Score = score };
                Simd.Run(region.Area, jump);
                for (int i = 0; (i = Reductions.NextBeyond(score, i, threshold)) >= 0; i++)
                {
                    if (Excess(now, a, b, held, inset + i, sharpness) is > 0 and float excess)
                    {
                        repairs.Add(new Repair(offset + i, excess));
                    }
                }

                bool plausible = repairs.Count > 0 && repairs.Count <= Math.Max(8, MostSpikes * region.Area);
                found[(frame * across) + (index % across)] = plausible ? [.. repairs] : null;
                repairs.Clear();
            }

            for (int frame = read.Start; frame < read.End; frame++)
            {
                context.Cancellation.ThrowIfCancellationRequested();
                movie.Read(frame, held, recent[frame]);
                if (frame >= read.Start + 2)
                {
                    Search(frame - 1, frame - 2, frame);
                }

                // The first and last frames are compared with the two beside them.
                if (frame == 2 && read.Start == 0)
                {
                    Search(0, 1, 2);
                }

                if (frame == movie.Frames - 1)
                {
                    Search(frame, frame - 1, frame - 2);
                }
            }
        });

        var frames = new Repair[movie.Frames][];
        for (int frame = 0; frame < frames.Length; frame++)
        {
            frames[frame] = [];
            foreach (Repair[]? part in found.AsSpan(frame * across, across))
            {
                frames[frame] = part is null ? frames[frame] : [.. frames[frame], .. part];
            }
        }

        return frames;
    }

    private static float Excess(Span<float> now, Span<float> a, Span<float> b, Region held, int pixel, float sharpness)
    {
        Span<float> rises = stackalloc float[8];
        int count = 0;
        var (y, x) = Math.DivRem(pixel, held.Width);
        for (int row = Math.Max(0, y - 1); row <= Math.Min(held.Height - 1, y + 1); row++)
        {
            for (int column = Math.Max(0, x - 1); column <= Math.Min(held.Width - 1, x + 1); column++)
            {
                if ((row * held.Width) + column is var other && other != pixel)
                {
                    rises[count++] = now[other] - ((a[other] + b[other]) / 2);
                }
            }
        }

        float rise = now[pixel] - ((a[pixel] + b[pixel]) / 2), shared = Robust.Median(rises[..count]);
        return shared < sharpness * rise ? rise - shared : 0;
    }

    private ref struct Jump : IKernel
    {
        public ReadOnlySpan<float> Now, A, B, Noise;
        public Span<float> Score;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<T>(int index)
            where T : struct, ILanes<T>
        {
            T jump = T.Load(Now, index) - T.Max(T.Load(A, index), T.Load(B, index));
            (T.Max(jump, T.Fill(0)) / T.Max(T.Load(Noise, index), T.Fill(1e-30f))).Store(Score, index);
        }
    }
}
