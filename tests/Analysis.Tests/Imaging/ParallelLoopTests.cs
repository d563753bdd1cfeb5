using AstroBeats.Imaging;

namespace AstroBeats.Analysis.Tests;

public class ParallelLoopTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    public void VisitsEachIndexOnce(int threads)
    {
        int[] visits = new int[1000];
        ParallelLoop.For(visits.Length, threads, index => Interlocked.Increment(ref visits[index]), null, default);
        Assert.All(visits, count => Assert.Equal(1, count));
    }

    [Fact]
    public void RethrowsTheBodysOwnException() =>
        Assert.Throws<FormatException>(() =>
            ParallelLoop.For(100, 3, index => _ = index == 57 ? throw new FormatException() : 0, null, default));

    [Fact]
    public void StopsWhenCancelled()
    {
        using var source = new CancellationTokenSource();
        int visited = 0;
        Assert.Throws<OperationCanceledException>(
            () => ParallelLoop.For(100, 1, _ => { visited++; source.Cancel(); }, null, source.Token));
        Assert.Equal(1, visited);
    }
}
