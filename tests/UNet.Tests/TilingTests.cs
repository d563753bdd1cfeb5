namespace AstroBeats.Learning.Tests;

public class TilingTests
{
    private static readonly Func<int, int, bool> Everywhere = (_, _) => true;

    internal static float[] Infer(
        Movie movie, TileAxis time, TileAxis space, TilePredictor predict, Func<int, int, bool> inside = null, int threads = 2)
    {
        var inference =
            new TiledInference(movie, Harness.Mask(movie.Height, movie.Width, inside ?? Everywhere), time, space, predict);
        var output = new List<float>();
        return Harness.InStage(context =>
        {
            inference.Scan(context, (_, pixels) => output.AddRange(pixels));
            return output.ToArray();
        }, threads);
    }

    [Fact]
    public void TilesWithAHaloEqualOnePassOverAMirroredMovieOfAnyShape()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 30; trial++)
        {
            var frames = random.Next(1, 30);
            var height = random.Next(1, 40);
            var width = random.Next(1, 40);
            static float Value(int t, int y, int x) => (t * 10_000) + (y * 100) + x;
            static int Mirror(int i, int length) =>
                i < 0 ? Mirror(-1 - i, length) : i >= length ? Mirror((2 * length) - 1 - i, length) : i;

            // A network that looks as far as the halo allows, and that wraps round within its tile.
            float[] tiled = Infer(
                Harness.Draw(frames, height, width, (t, y, x) => Value(t, y, x)), TileAxis.WithHalo(10, 2, 2),
                TileAxis.WithHalo(20, 4, 4),
                (tile, voxels, output) =>
                {
                    Assert.True(
                        tile.Start % 2 == 0 && tile.Frames % 2 == 0 && tile.Region.Left % 4 == 0 && tile.Region.Height % 4 == 0);
                    for (int i = 0; i < tile.Volume; i++)
                    {
                        output[i] =
                            voxels[(i + tile.Volume + (2 * tile.Region.Area) - (4 * tile.Region.Width) + 4) % tile.Volume];
                    }
                });
            Movie whole = Harness.Draw(
                frames, height, width, (t, y, x) => Value(Mirror(t + 2, frames), Mirror(y - 4, height), Mirror(x + 4, width)));
            Assert.Equal(whole.Read(whole.Bounds), tiled);
        }
    }

    [Fact]
    public void BlendedTilesHaveWeightsThatAddUpToOne()
    {
        Movie movie = Harness.Draw(21, 13, 34, (t, y, x) => t + y + x);
        float[] tiled = Infer(movie, TileAxis.Blended(8), TileAxis.Blended(16), (_, voxels, output) => voxels.CopyTo(output, 0));
        Assert.All(movie.Read(movie.Bounds).Zip(tiled), pair => Assert.Equal(pair.First, pair.Second, 1e-4));
    }

    [Fact]
    public void BlendedTilesThatDisagreeLeaveNoStepWhateverTheThreads()
    {
        float[] Row(int threads) => Infer(
            Harness.Draw(1, 1, 200, (_, _, _) => 0), TileAxis.Blended(2), TileAxis.Blended(64),
            (tile, _, output) => Array.Fill(output, tile.Region.Left / 32 & 1), threads: threads);
        Assert.InRange(Row(1).Zip(Row(1).Skip(1), (a, b) => Math.Abs(a - b)).Max(), 0.01, Math.PI / 64);
        Assert.Equal(Row(1), Row(3));
    }

    [Fact]
    public void TilesWithoutForegroundAreSkipped()
    {
        int tiles = 0;
        float[] output = Infer(
            Harness.Draw(6, 48, 48, (_, _, _) => 0), TileAxis.WithHalo(10, 2, 2), TileAxis.WithHalo(20, 4, 4),
            (_, _, probabilities) => Array.Fill(probabilities, Interlocked.Increment(ref tiles)), (y, x) => y == 12 && x == 23);
        Assert.Equal((1, 6, 1), (tiles, output.Sum(), output[(12 * 48) + 23]));
    }
}
