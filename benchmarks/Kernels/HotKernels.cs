using AstroBeats.Imaging;
using BenchmarkDotNet.Attributes;

namespace AstroBeats.Benchmarks;

/// <summary>The kernels that a run spends its time in, each on one band of 64 × 512 pixels.</summary>
[ShortRunJob]
[MemoryDiagnoser]
public class HotKernels
{
    private const int Planes = 50;
    private static readonly Region Band = new(0, 0, 64, 512);

    private readonly Scratch stack = new(Band.Area, Planes);
    private readonly Scratch target = new(Band.Area);
    private readonly float[] fiveTaps = Filter.Gaussian(1, 2);
    private readonly float[] thirteenTaps = Filter.Gaussian(2.3, 6);

    [GlobalSetup]
    public void FillWithNoise()
    {
        var random = new Random(1);
        foreach (ref float value in stack.All)
        {
            value = random.NextSingle();
        }
    }

    [Benchmark]
    [Arguments(30)]
    [Arguments(Planes)]
    public void MedianOverFrames(int frames) => StackMedian.Compute(stack, Enumerable.Range(0, frames), target.Span);

    [Benchmark]
    public void Gaussian5() => Filter.Smooth(stack[0], Band, fiveTaps, target.Span, Band);

    [Benchmark]
    public void Gaussian13() => Filter.Smooth(stack[0], Band, thirteenTaps, target.Span, Band);

    [Benchmark]
    public void BinByTwo() => Binning.Mean(stack[0], Band.Height, Band.Width, 2, target.Span);

    [Benchmark]
    public void Mix() => Rows.Mix(stack[0], 0.3f, stack[1], 0.7f, target.Span);

    [Benchmark]
    public double Dot() => Reductions.Dot(stack[0], stack[1]);

    [Benchmark]
    public int Threshold() => Reductions.NextBeyond(stack[0], 0, 2);

    [Benchmark]
    public float MedianOfPixels()
    {
        stack[0].CopyTo(target.Span);
        return Robust.Median(target.Span);
    }
}
