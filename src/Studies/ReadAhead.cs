namespace AstroBeats.Studies;

/// <summary>
/// Has the system fetch a movie's files in order, while the first stages look at a few rows of each frame. Off the page cache,
/// each of those small reads would otherwise wait for the disk or the network. Only Linux offers this.
/// </summary>
internal sealed class ReadAhead : IDisposable
{
    // The system may cut a longer request short.
    private const int RequestBytes = 128 << 10;

    // Files with more bytes than this for each voxel mostly hold frames, channels or positions that are not wanted.
    private const int MostBytesPerVoxel = 5;

    // Beyond this share of the memory, the end of a movie would push its start out of the cache.
    private const double MostMemory = 0.5;

    private volatile bool isStopped;

    /// <summary>Starts to fetch the files of a movie with this many voxels, if that pays.</summary>
    public ReadAhead(IReadOnlyList<string> files, long bytes, long voxels)
    {
        if (OperatingSystem.IsLinux() && Pays(bytes, voxels, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes))
        {
            new Thread(() => Fetch(files)) { IsBackground = true }.Start();
        }
    }

    public static bool Pays(long bytes, long voxels, long memoryBytes) =>
        bytes <= MostBytesPerVoxel * voxels && bytes <= MostMemory * memoryBytes;

    public void Dispose() => isStopped = true;

    private void Fetch(IReadOnlyList<string> files)
    {
        try
        {
            foreach (string path in files.TakeWhile(_ => !isStopped))
            {
                using var file = File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete);
                long length = RandomAccess.GetLength(file);
                long offset = 0;
                while (offset < length && !isStopped && FileSystemCalls.TryPrefetch(file, offset, RequestBytes))
                {
                    offset += RequestBytes;
                }
            }
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or NotSupportedException)
        {
            // The run itself reads the file too, and says what is wrong with it.
        }
    }
}
