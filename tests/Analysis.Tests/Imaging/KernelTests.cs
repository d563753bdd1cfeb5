using AstroBeats.Imaging;

namespace AstroBeats.Analysis.Tests;

/// <summary>
/// Each vector kernel against a plain loop. CI repeats the suite with AVX-512, and with all intrinsics, turned off.
/// </summary>
public class KernelTests
{
    public static TheoryData<int> Lengths => [0, 1, 3, 4, 7, 8, 15, 16, 17, 63, 64, 65, 131, 1500];

    [Theory]
    [MemberData(nameof(Lengths))]
    public void RowArithmeticIsExact(int length)
    {
        float[] a = Noise(length, 1);
        float[] b = Noise(length, 2);
        float[] target = new float[length];
        Rows.Mix(a, 0.3f, b, -1.7f, target);
        Assert.Equal(a.Zip(b, (x, y) => (x * 0.3f) + (y * -1.7f)), target);
        Rows.Scale(a, 2.5f, 9, target);
        Assert.Equal(a.Select(x => (x * 2.5f) + 9), target);
        Rows.Multiply(a, b, target);
        Assert.Equal(a.Zip(b, (x, y) => x * y), target);
        Rows.Add(a, 2, target);
        Assert.Equal(a.Zip(b, (x, y) => (x * y) + (x * 2)), target);
        Rows.Clamp(target, -1, 0.5f);
        Assert.Equal(a.Zip(b, (x, y) => Math.Clamp((x * y) + (x * 2), -1, 0.5f)), target);
    }

    [Theory]
    [MemberData(nameof(Lengths))]
    public void ReductionsMatchDoubles(int length)
    {
        float[] a = Noise(length, 3);
        float[] b = Noise(length, 4);
        Assert.Equal(a.Sum(x => (double)x), Reductions.Sum(a), 1e-3);
        Assert.Equal(a.Zip(b, (x, y) => (double)x * y).Sum(), Reductions.Dot(a, b), 1e-3);
        for (int start = 0; start <= length; start += 1 + (length / 9))
        {
            Assert.Equal(Array.FindIndex(a, start, x => Math.Abs(x) >= 2), Reductions.NextBeyond(a, start, 2));
        }
    }

    [Theory]
    [MemberData(nameof(Lengths))]
    public void WeightedSumIsExact(int length)
    {
        float[] values = Noise(length + 40, 5);
        float[] weights = [0.5f, -2, 3.25f];
        float[] target = new float[length];
        int[] offsets = [40, 0, 7];
        WeightedSum.Compute(values, offsets, weights, target);
        Assert.Equal(Enumerable.Range(0, length)
            .Select(i => (values[40 + i] * 0.5f) + (values[i] * -2) + (values[7 + i] * 3.25f)), target);
    }

    [Fact]
    public void KernelsRefuseToReadPastARow()
    {
        Assert.ThrowsAny<SystemException>(() => Rows.Multiply(new float[63], new float[64], new float[64]));
        Assert.ThrowsAny<SystemException>(() => WeightedSum.Compute(new float[64], [1], [1], new float[64]));
    }

    [Fact]
    public void StackMedianMatchesSortingForEveryCount()
    {
        const int Pixels = 37;
        foreach (int count in Enumerable.Range(1, 70).Append(200))
        {
            var random = new Random(count);
            float[][] planes = [.. Enumerable.Range(0, count)
                .Select(_ => Enumerable.Range(0, Pixels).Select(_ => (float)random.Next(-20, 20)).ToArray())];
            using var stack = new Scratch(Pixels, count);
            for (int i = 0; i < count; i++)
            {
                planes[i].CopyTo(stack[i]);
            }

            float[] median = new float[Pixels];
            float[] sigma = new float[Pixels];
            float[] magnitude = new float[Pixels];
            StackMedian.Compute(stack, Enumerable.Range(5, count), median, sigma);
            StackMedian.OfMagnitudes(stack, Enumerable.Range(0, count), magnitude);
            for (int i = 0; i < Pixels; i++)
            {
                Assert.Equal(Plain.Median(planes.Select(plane => (double)plane[i])), median[i]);
                Assert.Equal(
                    1.4826 * Plain.Median(planes.Select(plane => (double)Math.Abs(plane[i] - median[i]))), sigma[i], 1e-4);
                Assert.Equal(Plain.Median(planes.Select(plane => (double)Math.Abs(plane[i]))), magnitude[i]);
            }
        }
    }

    [Fact]
    public void QuantilesMatchSortingWithAndWithoutTies()
    {
        var random = new Random(6);
        for (int trial = 0; trial < 300; trial++)
        {
            int range = trial % 2 == 0 ? 3 : 1000;
            float[] values = [.. Enumerable.Range(0, random.Next(1, 200)).Select(_ => (float)random.Next(range))],
                sorted = [.. values.Order()];
            double fraction = random.NextDouble();
            double position = fraction * (values.Length - 1);
            double expected = double.Lerp(sorted[(int)position], sorted[(int)Math.Ceiling(position)], position % 1);
            Assert.Equal(expected, Robust.Quantile(values, fraction), 1e-3);
        }

        Assert.Equal((3f, 1.4826f), Robust.MedianAndSigma([1, 2, 3, 4, 100]));
    }

    [Theory]
    [InlineData(1, 1, 5)]
    [InlineData(3, 2, 10)]
    [InlineData(20, 75, 5)]
    [InlineData(33, 19, 4)]
    public void SmoothingMatchesDirectConvolutionOnAnyPart(int height, int width, int taps)
    {
        float[] image = Noise(height * width, 7);
        float[] weights = Noise(taps, 8);
        float[] whole = Filter.Smooth(image, height, width, weights);
        double[] expected = Plain.Convolve([.. image.Select(x => (double)x)], height, width, [.. weights.Select(x => (double)x)]);
        Assert.All(Enumerable.Range(0, image.Length), i => Assert.Equal(expected[i], whole[i], 1e-3));

        Region field = new(0, 0, height, width);
        Region kept = new(height / 2, width / 3, (height + 3) / 4, (width + 1) / 2);
        Region source = kept.Grow(taps / 2).Intersect(field);
        float[] held = new float[source.Area];
        float[] part = new float[kept.Area];
        float[] cut = new float[kept.Area];
        Tiles.Crop(image, field, source, held);
        Tiles.Crop(whole, field, kept, cut);
        Filter.Smooth(held, source, weights, part, kept);
        Assert.Equal(cut, part);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void BinningAveragesSquares(int factor)
    {
        const int Height = 11;
        const int Width = 77;
        float[] image = Noise(Height * Width, 9);
        float[] cells = new float[Height / factor * (Width / factor)];
        Binning.Mean(image, Height, Width, factor, cells);
        for (int cell = 0; cell < cells.Length; cell++)
        {
            var (y, x) = Math.DivRem(cell, Width / factor);
            double mean = Enumerable.Range(0, factor * factor)
                .Average(k => image[(((y * factor) + (k / factor)) * Width) + (x * factor) + (k % factor)]);
            Assert.Equal(mean, cells[cell], 1e-5);
        }
    }

    [Fact]
    public void PixelNoiseIgnoresSpikesAndTrends()
    {
        var random = new Random(10);
        Movie movie =
            Harness.Draw(300, 8, 21, (t, y, x) => x == 0 ? 7 : (0.1 * t) + (t == 100 ? 900 : 0) + ((y + 1) * random.Normal()));
        float[] noise = Harness.InStage(context => PixelNoise.Measure(context, movie, 300));
        Assert.All(
            Enumerable.Range(0, 8), y => Assert.InRange(noise.Skip((y * 21) + 1).Take(20).Average() / (y + 1), 0.95, 1.07));
        Assert.Equal(0, noise[0]);
    }

    private static float[] Noise(int length, int seed)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, length).Select(_ => (float)random.Normal())];
    }
}
