using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace AstroBeats.Imaging;

/// <summary>Keeps frames: the first in memory, the rest in a temporary file that vanishes with the process.</summary>
internal sealed class FrameStore(int frames, int width, long memoryBytes, string folder, long diskBytes) : IDisposable
{
    public const long MemoryBytes = 64 << 20;

    private readonly Kept?[] kept = new Kept?[frames];
    private readonly Lock gate = new();
    private byte[]? memory;
    private SafeFileHandle? handle;
    private InputFile? file;
    private long inMemory;
    private long onDisk;

    /// <summary>Whether frames are being turned away, because the disk is full or cannot be written.</summary>
    public bool IsFull { get; private set; }

    /// <summary>
    /// The space that frames may take in a folder: half of what is free, which leaves room for results and other runs.
    /// </summary>
    public static long RoomIn(string folder)
    {
        try
        {
            return new DriveInfo(folder).AvailableFreeSpace / 2;
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return 0;
        }
    }

    public void Add(int frame, ReadOnlySpan<float> pixels)
    {
        short[] words = ArrayPool<short>.Shared.Rent(pixels.Length);
        SampleType type = new(SampleKind.FloatingPoint, 32);
        if (TryNarrow(pixels, 0, words))
        {
            type = new(SampleKind.UnsignedInteger, 16);
        }
        else if (TryNarrow(pixels, short.MinValue, words))
        {
            type = new(SampleKind.SignedInteger, 16);
        }

        ReadOnlySpan<byte> bytes = type.Bits == 16
            ? MemoryMarshal.AsBytes(words.AsSpan(0, pixels.Length))
            : MemoryMarshal.AsBytes(pixels);
        Volatile.Write(ref kept[frame], Hold(type, bytes, pixels.Length) ?? Spill(type, bytes));
        ArrayPool<short>.Shared.Return(words);
    }

    public bool TryRead(int frame, Region region, Span<float> pixels)
    {
        if (Volatile.Read(ref kept[frame]) is not var (type, isInMemory, offset))
        {
            return false;
        }

        var raster = new Raster(type, width * type.Bytes, 1);
        if (isInMemory)
        {
            raster.Convert(memory.AsSpan((int)offset), 0, region, pixels);
        }
        else
        {
            raster.Read(file!, offset, 0, region, pixels);
        }

        return true;
    }

    public void Dispose()
    {
        file?.Dispose();
        handle?.Dispose();
    }

    // Whether every value is a whole number from `least` to 65535 above it, and so survives in 16 bits.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool TryNarrow(ReadOnlySpan<float> values, int least, Span<short> words)
    {
        int i = 0;
        for (var offset = new Vector<int>(least); i <= values.Length - Vector<short>.Count; i += Vector<short>.Count)
        {
            Vector<float> low = new(values[i..]);
            Vector<float> high = new(values[(i + Vector<float>.Count)..]);
            Vector<int> first = Vector.ConvertToInt32Native(low);
            Vector<int> second = Vector.ConvertToInt32Native(high);
            if (Vector.ConvertToSingle(first) != low || Vector.ConvertToSingle(second) != high
                || ((first - offset) | (second - offset)) >>> 16 != Vector<int>.Zero)
            {
                return false;
            }

            Vector.Narrow(first, second).CopyTo(words[i..]);
        }

        for (; i < values.Length; i++)
        {
            words[i] = (short)(int)values[i];
            if (values[i] != (least < 0 ? words[i] : (ushort)words[i]))
            {
                return false;
            }
        }

        return true;
    }

    private Kept? Hold(SampleType type, ReadOnlySpan<byte> bytes, int area)
    {
        // One block, which takes memory only as it is filled. An array for each frame would set off many collections.
        long size = Math.Min(memoryBytes, (long)frames * area * sizeof(float));
        long offset = Interlocked.Add(ref inMemory, bytes.Length) - bytes.Length;
        if (offset + bytes.Length > size)
        {
            return null;
        }

        lock (gate)
        {
            memory ??= GC.AllocateUninitializedArray<byte>((int)size, pinned: true);
        }

        bytes.CopyTo(memory.AsSpan((int)offset));
        return new Kept(type, IsInMemory: true, offset);
    }

    private Kept? Spill(SampleType type, ReadOnlySpan<byte> bytes)
    {
        try
        {
            long offset = Interlocked.Add(ref onDisk, bytes.Length) - bytes.Length;
            if (offset + bytes.Length <= diskBytes)
            {
                RandomAccess.Write(OpenFile(), bytes, offset);
                return new Kept(type, IsInMemory: false, offset);
            }
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            // The frame is made again whenever it is needed: slower, and just as right.
        }

        IsFull = true;
        return null;
    }

    private SafeFileHandle OpenFile()
    {
        lock (gate)
        {
            if (handle is null)
            {
                string path = Path.Combine(folder, $"astrobeats-{Guid.NewGuid():N}.frames");
                handle =
                    File.OpenHandle(path, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.Delete, FileOptions.DeleteOnClose);
                file = new InputFile(path, handle);

                // An open file outlives its name, so not even kill -9 leaves it behind.
                File.Delete(path);
            }

            return handle;
        }
    }

    private sealed record Kept(SampleType Type, bool IsInMemory, long Offset);
}
