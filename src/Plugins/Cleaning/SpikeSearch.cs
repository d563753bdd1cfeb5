using System.Runtime.CompilerServices;

namespace AstroBeats.Plugins;

/// <summary>Finds pixels that jump for one frame while their neighbours do not.</summary>
internal sealed class SpikeSearch(Movie movie, float[] noise, float threshold, float sharpness)
{
    private const int BandRows = 32;
    private const int FramesCompared = 3;
    private const float NoNoise = 1e-30f;

    // A run of frames also reads the one on each side of it, so runs are long, unless threads would then have too few each.
    private const int ShortestRun = 16;
    private const int LongestRun = 200;
    private const int RunsPerThread = 4;

    // Where more than this share of a band's pixels jump, most are single photons on a dark field. Only the tallest are taken.
    private const double MostSpikes = 0.004;
    private const int FewestTaken = 8;

    /// <param name="context">The stage's context.</param>
    /// <param name="spikes">Receives the spikes of each frame, sorted by pixel.</param>
    /// <param name="finished">Gets the pixels of each frame, once its spikes are known.</param>
    public void Find(StageContext context, Repair[][] spikes, FrameVisitor finished)
    {
        int length = Math.Clamp(movie.Frames / context.Threads / RunsPerThread, ShortestRun, LongestRun);
        Box[] runs = movie.Frames < FramesCompared ? [] : Tiles.Bands(movie, movie.Height, length);
        context.For(runs.Length, index => Search(runs[index], spikes, finished, context.Cancellation));
    }

    private void Search(Box run, Repair[][] spikes, FrameVisitor finished, CancellationToken cancellation)
    {
        using Scratch recent = new(movie.Field.Area, FramesCompared);
        using Scratch scores = new(BandRows * movie.Width);
        int next = Middle(run.Start) - 1;
        int unfinished = run.Start;
        void FinishBefore(int end)
        {
            for (; unfinished < end; unfinished++)
            {
                finished(unfinished, recent[unfinished]);
            }
        }

        for (int frame = run.Start; frame < run.End; frame++)
        {
            int middle = Middle(frame);
            FinishBefore(middle - 1);
            for (; next <= middle + 1; next++)
            {
                cancellation.ThrowIfCancellationRequested();
                movie.Read(next, movie.Field, recent[next]);
            }

            Span<float> a = recent[frame == middle - 1 ? middle : middle - 1];
            Span<float> b = recent[frame == middle + 1 ? middle : middle + 1];
            var found = new List<Repair>();
            for (int top = 0; top < movie.Height; top += BandRows)
            {
                Region band = new Region(top, 0, BandRows, movie.Width).Intersect(movie.Field);
                found.AddRange(Search(recent[frame], a, b, band, scores.Span[..band.Area]));
            }

            spikes[frame] = [.. found];
        }

        FinishBefore(run.End);
    }

    // The first and last frames are compared with the two beside them.
    private int Middle(int frame) => Math.Clamp(frame, 1, movie.Frames - 2);

    private Repair[] Search(Span<float> now, Span<float> a, Span<float> b, Region band, Span<float> scores)
    {
        int top = band.Top * band.Width;

        // Few pixels stand above even one neighbouring frame, so the other is read only at those.
        Simd.Run(band.Area, new Jump { Now = now[top..], Beside = b[top..], Noise = noise.AsSpan(top), Score = scores });
        List<Repair>? repairs = null;
        for (int i = 0; (i = Reductions.NextBeyond(scores, i, threshold)) >= 0; i++)
        {
            int pixel = top + i;
            bool jumps = (now[pixel] - a[pixel]) / Math.Max(noise[pixel], NoNoise) >= threshold;
            if (jumps && Excess(now, a, b, movie.Field, pixel) is > 0 and float excess)
            {
                (repairs ??= []).Add(new Repair(pixel, excess));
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
        public ReadOnlySpan<float> Beside;
        public ReadOnlySpan<float> Noise;
        public Span<float> Score;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<T>(int index)
            where T : struct, ILanes<T>
        {
            T jump = T.Load(Now, index) - T.Load(Beside, index);
            (T.Max(jump, T.Fill(0)) / T.Max(T.Load(Noise, index), T.Fill(NoNoise))).Store(Score, index);
        }
    }
}
