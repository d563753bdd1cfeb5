using System.Runtime.CompilerServices;

namespace AstroBeats.Plugins;

/// <summary>The stabilised movie's rise over the baseline of each block of frames, in units of each pixel's noise.</summary>
internal sealed class AquaSignal : SignalMap
{
    private const int KeptBaselines = 4;
    private const int RowsPerBand = 16;
    private const int BiasTrials = 500;

    private readonly Movie stabilized;
    private readonly float[] inverseNoise;
    private readonly int window;
    private readonly int blockFrames;
    private readonly int threads;
    private readonly List<(int Block, float[] Levels)> baselines = [];

    public AquaSignal(StageContext context, Aqua stage)
        : base(context.Get<Movie>())
    {
        stabilized = new StabilizedMovie(context.Get<Movie>(), context.Calibration.Pixels(stage.Smoothing));
        inverseNoise = StepNoise.Inverse(context, stabilized);
        blockFrames = Math.Min(context.Calibration.WholeFrames(stage.Block), Frames);
        window = Math.Min(context.Calibration.WholeFrames(stage.MovingAverage), blockFrames);
        threads = context.Threads;

        // The last block takes the frames that are left over.
        int count = Frames / blockFrames;
        int LengthOf(int block) => block < count - 1 ? blockFrames : Frames - (block * blockFrames);
        Blocks = [.. Enumerable.Range(0, count).Select(block => new Box(block * blockFrames, LengthOf(block), Field))];
    }

    public IReadOnlyList<Box> Blocks { get; }

    /// <summary>The expected minimum of a moving average of unit noise: how far noise alone drags the baseline down.</summary>
    public static float MinimumBias(int frames, int window)
    {
        var random = new Random(1);
        double[] sums = new double[frames + 1];
        double total = 0;
        for (int trial = 0; trial < BiasTrials; trial++)
        {
            for (int i = 0; i < frames; i++)
            {
                // The Box-Muller transform gives a unit normal value.
                double radius = Math.Sqrt(-2 * Math.Log(1 - random.NextDouble()));
                sums[i + 1] = sums[i] + (radius * Math.Cos(Math.Tau * random.NextDouble()));
            }

            total += Enumerable.Range(0, frames - window + 1).Min(start => sums[start + window] - sums[start]) / window;
        }

        return (float)(total / BiasTrials);
    }

    public int BlockOf(int frame) => Math.Min(frame / blockFrames, Blocks.Count - 1);

    public override void Read(int frame, Region region, Span<float> pixels) => Read(frame, region, BlockOf(frame), pixels);

    /// <summary>Reads a frame against any block's baseline, so that a time course has no step where two blocks meet.</summary>
    public void Read(int frame, Region region, int block, Span<float> pixels)
    {
        float[] baseline = Baseline(block);
        stabilized.Read(frame, region, pixels);
        for (int y = region.Top; y < region.Bottom; y++)
        {
            Span<float> row = pixels.Slice(region.IndexOf(y, region.Left), region.Width);
            Rows.Add(baseline.AsSpan(Field.IndexOf(y, region.Left)), -1, row);
            Rows.Multiply(row, inverseNoise.AsSpan(Field.IndexOf(y, region.Left)), row);
        }
    }

    private float[] Baseline(int block)
    {
        lock (baselines)
        {
            if (baselines.Find(kept => kept.Block == block).Levels is { } known)
            {
                return known;
            }

            float[] levels = new float[Field.Area];
            float bias = MinimumBias(Blocks[block].Frames, window);
            Box[] bands = Tiles.Bands(this, RowsPerBand, Frames);
            void MeasureBand(int band) => Measure(Blocks[block] with { Region = bands[band].Region }, bias, levels);
            ParallelLoop.For(bands.Length, threads, MeasureBand, null, default);
            baselines.Add((block, levels));
            baselines.RemoveRange(0, Math.Max(0, baselines.Count - KeptBaselines));
            return levels;
        }
    }

    private void Measure(Box band, float bias, float[] levels)
    {
        using var ring = new Scratch(band.Region.Area, window);
        using var sums = new Scratch(band.Region.Area, 2);
        ring.All.Clear();
        sums[0].Clear();
        stabilized.Scan(band, (frame, pixels) =>
        {
            if (frame - band.Start < window)
            {
                sums[1].Fill(float.PositiveInfinity);
            }

            Simd.Run(pixels.Length, new SlideKernel { Entering = pixels, Leaving = ring[frame], Sum = sums[0], Least = sums[1] });
        });
        for (int i = 0, pixel = band.Region.Top * Width; i < band.Region.Area; i++, pixel++)
        {
            levels[pixel] = (sums[1][i] / window) - (inverseNoise[pixel] > 0 ? bias / inverseNoise[pixel] : 0);
        }
    }

    private ref struct SlideKernel : IKernel
    {
        public Span<float> Entering;
        public Span<float> Leaving;
        public Span<float> Sum;
        public Span<float> Least;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<T>(int index)
            where T : struct, ILanes<T>
        {
            T entering = T.Load(Entering, index);
            T sum = T.Load(Sum, index) + (entering - T.Load(Leaving, index));
            entering.Store(Leaving, index);
            sum.Store(Sum, index);
            T.Min(sum, T.Load(Least, index)).Store(Least, index);
        }
    }
}
