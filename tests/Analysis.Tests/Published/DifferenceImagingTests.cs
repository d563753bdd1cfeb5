using AstroBeats.Plugins;

namespace AstroBeats.Analysis.Tests;

public class DifferenceImagingTests
{
    private const int Height = 14;
    private const int Width = 19;

    [Theory]
    [InlineData(20)]
    [InlineData(30)]
    [InlineData(67)]
    [InlineData(115)]
    public void MatchesTheMethodWrittenPlainly(int frames)
    {
        var random = new Random(frames);
        DendriteMask mask = Harness.Mask(Height, Width, (y, _) => y is >= 5 and <= 7);
        Movie movie = Harness.Draw(frames, Height, Width, (t, y, x) =>
            200 + (mask[y, x] ? 600 - (3 * t) : 0) + (300 * Plain.Flash(t - 9) * Plain.Spot(y - 6, x - 4, 2))
                + (15 * random.Normal()));
        SignalMap map = Harness.Run(movie, [new DifferenceImaging()], [mask]).Find<SignalMap>();
        Assert.All(PlainSignal(movie, mask).SelectMany(frame => frame).Zip(map.Read(map.Bounds)), pair =>
            Assert.Equal(pair.First, pair.Second, 0.002));
    }

    [Fact]
    public void AMovieAroundZeroGivesTheSameKindOfMap()
    {
        var random = new Random(2);
        Movie movie = Harness.Draw(60, 32, 32, (t, y, x) =>
            (0.5 * Plain.Flash(t - 30) * Plain.Spot(y - 9, x - 20, 2)) + (0.02 * random.Normal()));
        SignalMap map = Harness.Run(movie, [new DifferenceImaging()], [Harness.Mask(32, 32, (y, _) => y is > 24 and < 29)])
            .Find<SignalMap>();
        Assert.True(map.ReadFrame(31)[(9 * 32) + 20] > 20);
        Assert.InRange(Math.Sqrt(map.ReadFrame(5).Average(value => value * value)), 0.8, 1.4);
    }

    private static double[][] PlainSignal(Movie movie, DendriteMask mask)
    {
        int[] times = [.. Enumerable.Range(0, movie.Frames)];
        int[] pixels = [.. Enumerable.Range(0, Height * Width)];
        double[][] video = [.. times.Select(t => movie.ReadFrame(t).Select(value => (double)value).ToArray())];
        double[] mean = [.. pixels.Select(i => video.Average(frame => frame[i]))];
        double Dendrite(double[] image) => pixels.Where(i => mask.Pixels[i]).Average(i => image[i]);
        double Ground(double[] image) => Plain.Median(pixels.Where(i => !mask.Pixels[i]).Select(i => image[i]));
        double Gain(int t, Func<double[], double> level) =>
            Enumerable.Range(t - 1, 3).Average(k => level(video[Plain.Mirror(k, video.Length)])) / level(mean);
        double[] Smooth(double[] image, params double[] weights) =>
            Plain.Convolve(image, Height, Width, [.. weights.Select(w => w / weights.Sum())]);
        double[] blend = Smooth([.. pixels.Select(i => mask.Pixels[i] ? 1.0 : 0)], [.. Enumerable.Repeat(1.0, 10)]);

        double[][] Rolling(double[][] source, Func<double[][], double[]> statistic)
        {
            double[][] knots = [.. times.Where(t => t % 10 == 0 && t <= Math.Max(0, times.Length - 30))
                .Select(t => statistic([.. source.Skip(t).Take(30)]))];
            return [.. times.Select(t => Math.Clamp((t - 15) / 10.0, 0, knots.Length - 1))
                .Select(
                    at => pixels.Select(i => double.Lerp(knots[(int)at][i], knots[(int)Math.Ceiling(at)][i], at % 1)).ToArray())];
        }

        double[][] smooth = [.. times.Select(t =>
        {
            double dendrite = Gain(t, Dendrite);
            double ground = Gain(t, Ground);
            double[] residual = [.. pixels.Select(i => video[t][i] - (mean[i] * double.Lerp(ground, dendrite, blend[i])))];
            return Smooth(residual, Math.Exp(-2), Math.Exp(-0.5), 1, Math.Exp(-0.5), Math.Exp(-2));
        })];
        double[][] medians = Rolling(smooth, window => [.. pixels.Select(i => Plain.Median(window.Select(frame => frame[i])))]);
        double[][] centred = [.. times.Select(t => pixels.Select(i => smooth[t][i] - medians[t][i]).ToArray())];
        double[][] noise = Rolling(centred, window =>
            Smooth([.. pixels.Select(i => 1.4826 * Plain.Median(window.Select(f => Math.Abs(f[i]))))], 1, 1, 1, 1, 1));
        return [.. times.Select(t => pixels.Select(i => centred[t][i] / noise[t][i]).ToArray())];
    }
}
