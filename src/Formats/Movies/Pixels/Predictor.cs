using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace AstroBeats.Formats;

/// <summary>Undoes the differencing that TIFF writers apply to a row before compressing it.</summary>
internal static class Predictor
{
    public const int None = 1;
    public const int Horizontal = 2;
    public const int FloatingPoint = 3;

    /// <summary>
    /// Restores a row of pixels of <paramref name="step"/> samples in place, and returns the type that it then holds.
    /// </summary>
    public static SampleType Undo(int predictor, Span<byte> row, SampleType type, int step)
    {
        if (predictor == None)
        {
            return type;
        }

        if (predictor == FloatingPoint)
        {
            Accumulate<byte>(row, step, bigEndian: false);
            Interleave(row, type.Bytes);
            return type with { BigEndian = true };
        }

        switch (type.Bits)
        {
            case 8: Accumulate<byte>(row, step, bigEndian: false); break;
            case 16: Accumulate<ushort>(row, step, type.BigEndian); break;
            case 32: Accumulate<uint>(row, step, type.BigEndian); break;
            default: Accumulate<ulong>(row, step, type.BigEndian); break;
        }

        return type with { BigEndian = false };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Accumulate<T>(Span<byte> row, int step, bool bigEndian)
        where T : unmanaged, IBinaryInteger<T>
    {
        Span<T> values = MemoryMarshal.Cast<byte, T>(row);
        for (int sample = 0; sample < step; sample++)
        {
            T sum = T.Zero;
            for (int i = sample; i < values.Length; i += step)
            {
                sum += bigEndian ? T.ReadBigEndian(MemoryMarshal.AsBytes(values.Slice(i, 1)), isUnsigned: true) : values[i];
                values[i] = sum;
            }
        }
    }

    // Adobe's TIFF Technical Note 3: a row holds the most significant byte of every value, then the next, and so on.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Interleave(Span<byte> row, int size)
    {
        byte[] planes = ArrayPool<byte>.Shared.Rent(row.Length);
        row.CopyTo(planes);
        int from = 0;
        for (int part = 0; part < size; part++)
        {
            for (int to = part; to < row.Length; to += size)
            {
                row[to] = planes[from++];
            }
        }

        ArrayPool<byte>.Shared.Return(planes);
    }
}
