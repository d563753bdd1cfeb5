using AstroBeats.Testing;
using Xunit;

namespace AstroBeats.Samples.Tests;

public class HysteresisTests
{
    private static readonly Calibration Scale = new(0.16, 10);

    [Fact]
    public void AWeakVoxelCountsOnlyBesideAStrongOne()
    {
        StageOutput output = Run(new Hysteresis { Low = 3, High = 7, MinVolume = 2 }, [3, 9, 4, 0, 6, 6, 0, 8, 2.9f], 1, 1, 9);

        Detection found = Assert.Single(output.Get<Detections>());
        Assert.Equal((new Voxel(0, 0, 1), 9f), (found.Peak, found.Strength));
        Assert.Equal([0, 1, 2], found.Voxels.ToArray().Select(voxel => voxel.X));
        Assert.Equal(1, output.Rejections["too small"]);
    }

    [Fact]
    public void AFlashOfMostOfTheDendriteIsAnActionPotential()
    {
        var dendrites = new DendriteMask([true, true, true, true], 1, 4);

        StageOutput output = Run(new Hysteresis { MinVolume = 1 }, [9, 0, 0, 0, 0, 0, 0, 0, 8, 9, 8, 0], 3, 1, 4, dendrites);

        Assert.Equal(new ActionPotential(2, 2, 2, 0.75), Assert.Single(output.Get<ActionPotentials>()));
        Assert.Equal(new Voxel(0, 0, 0), Assert.Single(output.Get<Detections>()).Peak);
    }

    [Theory]
    [InlineData(1, 8, 9, 10)]
    [InlineData(2, 310, 3, 4)]
    [InlineData(3, 4, 140, 5)]
    public void AgreesWithFloodFilling(int seed, int frames, int height, int width)
    {
        var random = new Random(seed);
        var bounds = new Box(0, frames, new Region(0, 0, height, width));
        float[] signal = [.. Enumerable.Range(0, (int)bounds.Volume).Select(_ => 10 * random.NextSingle())];
        var seen = new HashSet<Voxel>();
        IEnumerable<Voxel> Flood(Voxel at) => bounds.Contains(at) && signal[bounds.IndexOf(at)] >= 7.5 && seen.Add(at)
            ? [at, .. new[] { -1, 1 }.SelectMany(step =>
                new[] { at with { Frame = at.Frame + step }, at with { Y = at.Y + step }, at with { X = at.X + step } }
                    .SelectMany(Flood))]
            : [];
        string[] expected = [.. Enumerable.Range(0, signal.Length).Where(i => signal[i] >= 9.5)
            .Select(i => string.Concat(Flood(new Voxel(i / width / height, i / width % height, i % width)).Order()))
                .Where(text => text != "")];

        StageOutput output = Run(new Hysteresis { Low = 7.5f, High = 9.5f, MinVolume = 1 }, signal, frames, height, width);

        Assert.NotEmpty(expected);
        Assert.Equal(expected.Order(), output.Get<Detections>().Select(found => string.Concat(found.Voxels.ToArray())).Order());
    }

    [Fact]
    public void RefusesThresholdsInTheWrongOrder() =>
        Assert.Contains("above High", Assert.Throws<InputException>(() => Run(new Hysteresis { Low = 8 }, [0], 1, 1, 1)).Message);

    [Fact]
    public void KeepsTheRulesOfTheHost() => Assert.Empty(StageTest.Check(new Hysteresis()));

    private static StageOutput Run(Hysteresis stage, float[] signal, int frames, int height, int width, params object[] products)
    {
        Movie movie = Movie.FromArray(signal, frames, height, width);
        return StageTest.Run(stage, movie, Scale, [SignalMap.FromMovie(movie), .. products]);
    }
}
