using PureHDF.VOL.Native;

namespace AstroBeats.Training;

/// <summary>
/// Holds a data set's chunks until they are flushed. PureHDF's own cache holds them all until the file is closed.
/// </summary>
internal sealed class SlabCache : IWritingChunkCache
{
    // Each chunk keeps the writer that came with it, because that ignores the index that it is given.
    private readonly Dictionary<ulong, (Memory<byte> Bytes, Action<ulong, Memory<byte>> Write)> chunks = [];

    public Memory<byte> GetChunk(ulong chunkIndex, Func<Memory<byte>> chunkAllocator, Action<ulong, Memory<byte>> chunkWriter) =>
        (chunks.TryGetValue(chunkIndex, out var chunk) ? chunk : chunks[chunkIndex] = (chunkAllocator(), chunkWriter)).Bytes;

    /// <summary>Writes the chunks that are held, which must be complete: a chunk can be written only once.</summary>
    public void Flush(Action<ulong, Memory<byte>>? chunkWriter = null)
    {
        // Emptied first, so that closing the file after a full disk does not fail again with a misleading error.
        var held = chunks.ToArray();
        chunks.Clear();
        foreach (var (index, chunk) in held)
        {
            chunk.Write(index, chunk.Bytes);
        }
    }
}
