using AstroBeats.Imaging;

namespace AstroBeats.Analysis.Tests;

public class ComponentTests
{
    [Fact]
    public void PatchesShareAnEdgeAndDoNotWrapRoundARow()
    {
        float[] image =
        [
            5, 0, 0, 5,
            5, 0, 5, 5,
            1, 5, -9, 0,
        ];
        Assert.Equal([[0, 4], [3, 6, 7], [9]], ConnectedComponents.Patches(image, width: 4, threshold: 1));
        Assert.Equal([[3, 6, 7]], ConnectedComponents.Patches(image, width: 4, threshold: 1, minArea: 3));
        Assert.Empty(ConnectedComponents.Patches(image, width: 4, threshold: 5));
    }

    [Theory]
    [InlineData("faces", 0.3)]
    [InlineData("corners", 0.1)]
    [InlineData("rows behind", 0.15)]
    public void GroupsAgreeWithFloodingEveryPair(string name, double filled)
    {
        Adjacency adjacency = name switch
        {
            "faces" => Adjacency.Faces,
            "corners" => Adjacency.Corners,
            _ => new([(0, -2, 1)]),
        };
        bool Touch(int frames, int rows, int columns) => name switch
        {
            "faces" => frames + rows + columns <= 1,
            "corners" => frames <= 1 && rows <= 1 && columns <= 1,
            _ => frames == 0 && rows == 2 && columns <= 1,
        };

        var random = new Random(1);
        Voxel[] voxels = [.. Enumerable.Range(0, 1000).Where(_ => random.NextDouble() < filled)
            .Select(i => new Voxel((i / 100) - 2, (i / 10 % 10) - 2, (i % 10) - 2))];
        var free = new SortedSet<int>(Enumerable.Range(0, voxels.Length));
        var expected = new List<int[]>();
        while (free.Count > 0)
        {
            List<int> group = [free.Min];
            for (int next = 0; next < group.Count; next++)
            {
                free.ExceptWith(group);
                var (frame, y, x) = voxels[group[next]];
                group.AddRange(free.Where(i =>
                    Touch(Math.Abs(voxels[i].Frame - frame), Math.Abs(voxels[i].Y - y), Math.Abs(voxels[i].X - x))));
            }

            expected.Add([.. group.Order()]);
        }

        Assert.InRange(expected.Count, 5, voxels.Length - 5);
        Assert.Equal(expected, ConnectedComponents.Groups(voxels, adjacency));
    }

    [Fact]
    public void UnsortedVoxelsAreRefused() =>
        Assert.Throws<ArgumentException>(() => ConnectedComponents.Label([new(1, 0, 0), new(0, 0, 0)], Adjacency.Faces));
}
