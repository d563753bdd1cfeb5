using AstroBeats.Plugins;

namespace AstroBeats.Analysis.Tests;

public class DbscanTests
{
    [Fact]
    public void AgreesWithBruteForceOnRandomWeightedPoints()
    {
        int clustersSeen = 0;
        int bordersSeen = 0;
        for (int seed = 0; seed < 120; seed++)
        {
            var random = new Random(seed);
            double density = 0.01 + (0.25 * random.NextDouble() * random.NextDouble());
            double space = 1 + (random.Next(10) / 2.0);
            double time = random.Next(0, 4);
            Movie signal =
                Harness.Draw(7, 17, 23, (_, _, _) => random.NextDouble() < density ? random.Next(3, 12) : random.Next(-9, 3));
            float[] values = signal.Read(signal.Bounds);
            Voxel[] points = [.. Enumerable.Range(0, values.Length).Where(i => values[i] >= 3)
                .Select(i => new Voxel(i / 391, i / 23 % 17, i % 23))];
            float minWeight = (int)(random.NextDouble() * density * space * space * (time + 1) * 50);

            double Distance(Voxel a, Voxel b) => (a.Frame == b.Frame ? 0 : Math.Pow((a.Frame - b.Frame) / time, 2))
                + ((Math.Pow(a.Y - b.Y, 2) + Math.Pow(a.X - b.X, 2)) / (space * space));
            Voxel[] Near(Voxel point, IEnumerable<Voxel> among) => [.. among.Where(other => Distance(point, other) <= 1 + 1e-9)];
            var cores = points.Where(point => Near(point, points).Sum(other => values[signal.Bounds.IndexOf(other)]) >= minWeight)
                .ToHashSet();
            var expected = new List<List<Voxel>>();
            for (var left = cores.ToHashSet(); left.Count > 0;)
            {
                List<Voxel> cluster = [left.First()];
                left.Remove(cluster[0]);
                for (int i = 0; i < cluster.Count; i++)
                {
                    cluster.AddRange(Near(cluster[i], left).Where(left.Remove));
                }

                expected.Add(cluster);
            }

            var stage = new Dbscan { Threshold = 3, MinWeight = minWeight };
            stage.SpaceRadius = AstroBeats.Distance.Pixels(space);
            stage.TimeRadius = Duration.Frames(time);
            Voxel[][] found = [.. Cluster(signal, stage).Find<Detections>().Select(detection => detection.Voxels.ToArray())];
            static IEnumerable<string> Canonical(IEnumerable<IEnumerable<Voxel>> groups) =>
                groups.Select(group => string.Join(' ', group.Order())).Order();
            Assert.Equal(Canonical(expected), Canonical(found.Select(cluster => cluster.Where(cores.Contains))));
            foreach (Voxel point in points.Except(cores))
            {
                Voxel[] reach = Near(point, cores);
                Voxel[] home = found.SingleOrDefault(cluster => cluster.Contains(point));
                Assert.Equal(reach.Length > 0, home is not null);
                if (home is not null)
                {
                    Assert.Equal(
                        reach.Min(core => Distance(point, core)), reach.Intersect(home).Min(core => Distance(point, core)), 1e-9);
                    bordersSeen++;
                }
            }

            clustersSeen += found.Length;
        }

        Assert.True(clustersSeen > 500 && bordersSeen > 500);
    }

    [Fact]
    public void BlocksOfFramesGiveTheClustersOfTheWholeMovie()
    {
        var random = new Random(1);
        Movie signal = Harness.Draw(2500, 6, 12, (_, _, _) => random.NextDouble() < 0.12 ? random.Next(3, 12) : 0);
        var stage = new Dbscan { Threshold = 3, MinWeight = 25, SpaceRadius = Distance.Pixels(2) };
        float[] values = signal.Read(signal.Bounds);
        int[] lit = [.. Enumerable.Range(0, values.Length).Where(i => values[i] > 0)];
        var points = new VoxelList([.. lit.Select(i => new Voxel(i / 72, i / 12 % 6, i % 12))], [.. lit.Select(i => values[i])]);
        var neighbourhood = Neighbourhood.Ellipsoid(SignalMap.FromMovie(signal), 2, 2);
        Detection[] whole = points.Split(Harness.InStage(context => Clustering.Label(context, points, neighbourhood, 25)), 1);
        Assert.Contains(whole, cluster => cluster.Extent.Start < 1250 && cluster.Extent.End > 1250);
        Assert.Equal(
            new Detections(whole).Select(cluster => cluster.Voxels.ToArray()),
            Cluster(signal, stage).Find<Detections>().Select(cluster => cluster.Voxels.ToArray()));
    }

    [Fact]
    public void SetsApartAMillionVoxelActionPotential()
    {
        Movie signal = Harness.Draw(12, 512, 512, (t, y, x) =>
            t is >= 1 and <= 4 ? 20 - Math.Abs(t - 2) : t == 10 && y < 9 && x < 9 ? 10 : 0);
        var run = Cluster(signal, new Dbscan(), Harness.Mask(512, 512, (y, _) => y % 10 == 0));
        Assert.Equal(new ActionPotential(2, 1, 4, 1), Assert.Single(run.Result.ActionPotentials));
        Assert.Equal(81, Assert.Single(run.Find<Detections>()).Voxels.Length);
    }

    [Theory]
    [InlineData(20, 0)]
    [InlineData(21, 1)]
    public void AnActionPotentialCoversOverHalfTheMask(int litColumns, int spikes)
    {
        Movie signal = Harness.Draw(5, 9, 40, (t, _, x) => t == 2 && x < litColumns ? 30 : 0);
        Assert.Equal(spikes, Cluster(signal, new Dbscan(), Harness.Mask(9, 40, (y, _) => y == 4)).Result.ActionPotentials.Count);
    }

    [Theory]
    [InlineData(10, 0)]
    [InlineData(15, 0)]
    [InlineData(16, 1)]
    public void WhatPeaksInOrJustAfterAKnownActionPotentialIsPartOfIt(int frame, int kept)
    {
        Movie signal = Harness.Draw(20, 9, 9, (t, y, x) => (t, y, x) == (frame, 4, 4) ? 600 : 0);
        var run = Cluster(signal, new Dbscan(), new ActionPotentials([new ActionPotential(6, 5, 12, 1)]));
        Assert.Equal(kept, run.Find<Detections>().Count);
        Assert.Single(run.Result.ActionPotentials);
    }

    [Fact]
    public void RecordsWhatHadTooLittleWeightAndClustersDecoys()
    {
        Movie signal = Harness.Draw(9, 30, 30, (t, y, x) => (t, y, x) == (1, 3, 4) ? 499 : (t, y, x) == (7, 20, 21) ? -500 : 0);
        var run = Cluster(signal, new Dbscan { FindDecoys = true });
        Assert.Empty(run.Find<Detections>());
        Assert.Equal(Box.Of(new Voxel(1, 3, 4)), Assert.Single(run.Rejections).Where);
        Assert.Equal(new Voxel(7, 20, 21), Assert.Single(run.Find<Detections>().Decoys).Peak);
    }

    [Fact]
    public void ARememberedScanServesOtherThresholds()
    {
        var map = SignalMap.FromMovie(Harness.Draw(3, 1, 100, (t, _, x) => t == 1 && x % 20 == 0 ? 5 + (x / 20) : 0));
        int Count(float threshold) =>
            Harness.Run(Harness.Draw(3, 1, 100, (_, _, _) => 0), [new Dbscan { Threshold = threshold, MinWeight = 0 }], [map])
            .Find<Detections>().Count;
        Assert.Equal([3, 1, 5, 3], new float[] { 7, 9, 5, 7 }.Select(Count));
    }

    private static Engine.Run Cluster(Movie signal, Dbscan stage, params object[] more) =>
        Harness.Run(signal, [stage], [SignalMap.FromMovie(signal), .. more]);
}
