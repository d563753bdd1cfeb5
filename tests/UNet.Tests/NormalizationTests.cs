using System.Globalization;

namespace AstroBeats.Learning.Tests;

public class NormalizationTests
{
    private static Movie Normalize(Movie movie, UNetNormalization how) =>
        Harness.Run(movie, [new UNetInput { Normalization = how }]).Find<Movie>();

    [SkippableFact]
    public void TheBaselineIsThatOfADenseSolutionInNumPy()
    {
        var random = new Random(3);
        double[] trace =
            [.. Enumerable.Range(0, 120)
                .Select(t => (100 * Math.Exp(-t / 80.0)) + (t is >= 50 and < 56 ? 30 : 0) + random.Normal())];
        string output = Tools.Run(Tools.Python("numpy"), ["-c", $"""
            import numpy as np
            y = np.array([{string.Join(',', trace.Select(value => value.ToString(CultureInfo.InvariantCulture)))}])
            D, w = np.diff(np.eye(len(y)), 2, axis=0), np.ones(len(y))
            for _ in range(50):
                z = np.linalg.solve(np.diag(w) + 1e3 * D.T @ D, w * y)
                d = y - z
                m, s = d[d < 0].mean(), d[d < 0].std(ddof=1)
                w, old = 1 / (1 + np.exp(2 * (d - (2 * s - m)) / s)), w
                if np.linalg.norm(w - old) < 1e-3 * np.linalg.norm(old):
                    break
            print(*z)
            """]).Succeeded().Output;
        double[] baseline = ArPls.Baseline(trace, 1e3);
        Assert.Equal(
            output.Split(' ').Select(text => double.Parse(text, CultureInfo.InvariantCulture)), baseline,
            (a, b) => Math.Abs(a - b) < 1e-6);
        Assert.Equal(100 * Math.Exp(-53 / 80.0), baseline[53], 1.0);
    }

    [Fact]
    public void AsPublishedTheFrameMeanIsZeroAndTheBrightVoxelsAreOne()
    {
        // A tenth of the pixels are 100 over a rising floor: 90 over the frame's mean, and the rest 10 under it.
        Movie input =
            Normalize(Harness.Draw(40, 10, 10, (t, y, _) => 500 + (2 * t) + (y == 4 ? 100 : 0)), UNetNormalization.Published);
        float[] column = input.Read(new Box(25, 1, new Region(3, 0, 2, 1)));
        Assert.Equal(-1 / 9.0, column[0], 1e-4);
        Assert.Equal(1, column[1], 1e-4);
    }

    [Fact]
    public void InUnitsOfNoiseAFadingMovieRestsAtZeroAndAFlashKeepsItsHeight()
    {
        var random = new Random(4);
        Movie input = Normalize(
            Harness.Draw(200, 16, 16, (t, _, _) => 1000 - t + (t == 100 ? 200 : 0) + (20 * random.Normal())),
            UNetNormalization.Noise);
        float[] rest = input.Read(new Box(0, 90, input.Field));
        Assert.Equal(0, rest.Average(), 0.05);
        Assert.Equal(1, Math.Sqrt(rest.Average(value => value * value)), 0.05);
        Assert.Equal(10, input.ReadFrame(100).Average(), 0.5);
    }

    [Theory, InlineData(UNetNormalization.Noise), InlineData(UNetNormalization.Published)]
    public void AConstantMovieBecomesZero(UNetNormalization how) =>
        Assert.All(Normalize(Harness.Draw(5, 3, 3, (_, _, _) => 7), how).ReadFrame(2), value => Assert.Equal(0, value, 1e-3));
}
