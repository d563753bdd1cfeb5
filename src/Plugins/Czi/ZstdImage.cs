using System.Buffers;
using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ZstdSharp;

namespace AstroBeats.Plugins.Czi;

/// <summary>The pixels of a compressed block, decoded into a borrowed buffer.</summary>
internal readonly struct ZstdImage : IDisposable
{
    /// <summary>More than zstd can shrink anything by, which exposes an impossible size before it is allocated.</summary>
    public const int BestRatio = 44_000;

    // One for each thread that has decoded at the same time. Making one clears a hundred kilobytes of tables.
    private static readonly ConcurrentBag<Decompressor> Idle = [];

    private readonly byte[] buffer;
    private readonly int size;

    /// <param name="file">The file.</param>
    /// <param name="offset">Where the compressed data starts.</param>
    /// <param name="storedSize">Its length.</param>
    /// <param name="size">The length of the pixels.</param>
    /// <param name="hasHeader">Whether the data starts with Zeiss' own header, as in "zstd1".</param>
    public ZstdImage(InputFile file, long offset, int storedSize, int size, bool hasHeader)
    {
        this.size = size;
        byte[] stored = ArrayPool<byte>.Shared.Rent(storedSize);
        Span<byte> data = stored.AsSpan(0, storedSize);
        file.Read(offset, data);

        // The header is its own length, then optionally a setting: 1, and whether low and high bytes were separated.
        int headerBytes = !hasHeader ? 0 : data switch
        {
            [1, ..] => 1,
            [3, 1, _, ..] => 3,
            _ => throw file.Damaged($"the zstd data at byte {offset} has an unknown header"),
        };
        bool separated = headerBytes == 3 && (data[2] & 1) != 0;
        buffer = Decode(data[headerBytes..], size) ?? throw file.Damaged($"the zstd data at byte {offset} does not decode");
        ArrayPool<byte>.Shared.Return(stored);
        if (separated)
        {
            byte[] halves = buffer;
            buffer = ArrayPool<byte>.Shared.Rent(size);
            Span<ushort> words = MemoryMarshal.Cast<byte, ushort>(buffer.AsSpan());
            Join(halves.AsSpan(0, size / 2), halves.AsSpan(size / 2, size / 2), words);
            ArrayPool<byte>.Shared.Return(halves);
        }
    }

    public ReadOnlySpan<byte> Bytes => buffer.AsSpan(0, size);

    public void Dispose() => ArrayPool<byte>.Shared.Return(buffer);

    private static byte[]? Decode(ReadOnlySpan<byte> data, int size)
    {
        Decompressor decompressor = Idle.TryTake(out Decompressor? idle) ? idle : new Decompressor();
        try
        {
            if (Decompressor.GetDecompressedSize(data) < (ulong)size)
            {
                return null;
            }

            byte[] decoded = ArrayPool<byte>.Shared.Rent(size);
            return decompressor.Unwrap(data, decoded.AsSpan(0, size)) == size ? decoded : null;
        }
        catch (ZstdException)
        {
            return null;
        }
        finally
        {
            Idle.Add(decompressor);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Join(ReadOnlySpan<byte> low, ReadOnlySpan<byte> high, Span<ushort> words)
    {
        int i = 0;
        for (; i <= low.Length - Vector<byte>.Count; i += Vector<byte>.Count)
        {
            Vector.Widen(new Vector<byte>(low[i..]), out Vector<ushort> firstLow, out Vector<ushort> secondLow);
            Vector.Widen(new Vector<byte>(high[i..]), out Vector<ushort> firstHigh, out Vector<ushort> secondHigh);
            (firstLow | (firstHigh << 8)).CopyTo(words[i..]);
            (secondLow | (secondHigh << 8)).CopyTo(words[(i + Vector<ushort>.Count)..]);
        }

        for (; i < low.Length; i++)
        {
            words[i] = (ushort)(low[i] | (high[i] << 8));
        }
    }
}
