using AstroBeats.Formats;

namespace AstroBeats.Studies.Tests;

public class ReadAheadTests
{
    private const long Voxels = 512 * 512 * 600;
    private const long Memory = 8L << 30;

    [Theory]
    [InlineData(2 * Voxels, Memory, true)]
    [InlineData((4 * Voxels) + 100_000, Memory, true)]
    [InlineData(20 * Voxels, Memory, false)]
    [InlineData(2 * Voxels, 512 << 20, false)]
    public void OnlyAFileThatIsMostlyWantedAndFitsInMemoryIsFetched(long bytes, long memory, bool pays) =>
        Assert.Equal(pays, ReadAhead.Pays(bytes, Voxels, memory));

    [Fact]
    public void LinuxTakesTheRequestAndOtherSystemsDeclineIt()
    {
        using var file = File.OpenHandle(typeof(ReadAheadTests).Assembly.Location);
        Assert.Equal(OperatingSystem.IsLinux(), FileSystemCalls.TryPrefetch(file, 0, 4096));
        Assert.False(FileSystemCalls.TryPrefetch(file, 0, -1));
    }
}
