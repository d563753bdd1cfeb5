using System.Runtime.CompilerServices;

namespace AstroBeats.Plugins;

/// <summary>Finds pixels that jump for one frame while their neighbours do not.</summary>
internal sealed class SpikeSearch(Movie movie, float[] noise, float threshold, float sharpness)
{
    private const int BandRows = 32;
    private const int BandFrames = 1200;

    // Where more than this share of a band's pixels jump, most are single photons on a dark field. Only the tallest are taken.
    private const double MostSpikes = 0.004;
    private const int FewestTaken = 8;

    /// <summary>The spikes of each frame, sorted by pixel.</summary>
    public Repair[][] Find(StageContext context)
    {
        Box[] bands = movie.Frames < 3 ? [] : Tiles.Bands(movie, BandRows, BandFrames);
        Repair[][][] found = context.Map(bands, band => Search(band, context.Cancellation));
        var frames = new Repair[movie.Frames][];
        Array.Fill(frames, []);
        foreach (var (band, spikes) in bands.Zip(found))
        {
            for (int k = 0; k < spikes.Length; k++)
            {
                if (spikes[k].Length > 0)
                {
                    frames[band.Start + k] = [.. frames[band.Start + k], .. spikes[k]];
                }
            }
        }

        return frames;
    }

    private Repair[][] Search(Box band, CancellationToken cancellation)
    {
        Box read = band.Grow(2, 1).Intersect(movie.Bounds);
        using Scratch recent = new(read.Region.Area, 3);
        using Scratch scores = new(band.Region.Area);
        var spikes = new Repair[band.Frames][];
        for (int frame = band.Start, next = read.Start; frame < band.End; frame++)
        {
            // The first and last frames are compared with the two beside them.
            int middle = Math.Clamp(frame, 1, movie.Frames - 2);
            for (; next <= middle + 1; next++)
            {
                cancellation.ThrowIfCancellationRequested();
                movie.Read(next, read.Region, recent[next]);
            }

            Span<float> a = recent[frame == middle - 1 ? middle : middle - 1];
            Span<float> b = recent[frame == middle + 1 ? middle : middle + 1];
            spikes[frame - band.Start] = Search(recent[frame], a, b, read.Region, band.Region, scores.Span);
        }

        return spikes;
    }

    private Repair[] Search(Span<float> now, Span<float> a, Span<float> b, Region held, Region band, Span<float> scores)
    {
        int inset = held.IndexOf(band.Top, 0);
        int offset = band.Top * band.Width;
        var jump = new Jump { Now = now[inset..], A = a[inset..], B = b[inset..], Noise = noise.AsSpan(offset), Score = scores };
        Simd.Run(band.Area, jump);
        List<Repair>? repairs = null;
        for (int i = 0; (i = Reductions.NextBeyond(scores, i, threshold)) >= 0; i++)
        {
            if (Excess(now, a, b, held, inset + i) is > 0 and float excess)
            {
                (repairs ??= []).Add(new Repair(offset + i, excess));
            }
        }

        int most = Math.Max(FewestTaken, (int)(MostSpikes * band.Area));
        if (repairs?.Count > most)
        {
            float least = Robust.Quantile([.. repairs.Select(repair => repair.Excess)], 1 - ((double)most / repairs.Count));
            repairs.RemoveAll(repair => repair.Excess <= least);
        }

        return repairs is null ? [] : [.. repairs];
    }

    private float Excess(Span<float> now, Span<float> a, Span<float> b, Region held, int pixel)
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

        float rise = now[pixel] - ((a[pixel] + b[pixel]) / 2);
        float shared = Robust.Median(rises[..count]);
        return shared < sharpness * rise ? rise - shared : 0;
    }

    private ref struct Jump : IKernel
    {
        public ReadOnlySpan<float> Now;
        public ReadOnlySpan<float> A;
        public ReadOnlySpan<float> B;
        public ReadOnlySpan<float> Noise;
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
