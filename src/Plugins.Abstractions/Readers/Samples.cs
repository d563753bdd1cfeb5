using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace AstroBeats;

/// <summary>Turns stored values into floats.</summary>
internal static class Samples
{
    private const ushort SignBit = 0x8000;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Convert(SampleType type, ReadOnlySpan<byte> bytes, int first, int step, Span<float> values)
    {
        if (step == 1 && type.Bits == 16 && type.Kind != SampleKind.FloatingPoint && values.Length >= Vector<ushort>.Count)
        {
            Widen(MemoryMarshal.Cast<byte, ushort>(bytes.Slice(2 * first, 2 * values.Length)), type, values);
        }
        else if (step == 1 && type is { Bits: 8, Kind: SampleKind.UnsignedInteger } && values.Length >= Vector<byte>.Count)
        {
            Widen(bytes.Slice(first, values.Length), values);
        }
        else if (step == 1 && type is { Bits: 32, Kind: SampleKind.FloatingPoint })
        {
            Copy(MemoryMarshal.Cast<byte, int>(bytes.Slice(4 * first, 4 * values.Length)), type.BigEndian, values);
        }
        else if (type is { Bits: 16, Kind: SampleKind.UnsignedInteger, BigEndian: false })
        {
            Gather(MemoryMarshal.Cast<byte, ushort>(bytes[(2 * first)..]), step, values);
        }
        else
        {
            ConvertEach(type, bytes, first, step, values);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Widen(ReadOnlySpan<ushort> stored, SampleType type, Span<float> values)
    {
        int done = 0;
        if (Avx2.IsSupported && type is { Kind: SampleKind.UnsignedInteger, BigEndian: false })
        {
            // Most cameras write this, and it is quicker when the processor widens the words as it loads them.
            ref Vector128<ushort> words = ref Unsafe.As<ushort, Vector128<ushort>>(ref MemoryMarshal.GetReference(stored));
            foreach (ref Vector256<float> floats in MemoryMarshal.Cast<float, Vector256<float>>(values))
            {
                floats = Avx.ConvertToVector256Single(Avx2.ConvertToVector256Int32(words));
                words = ref Unsafe.Add(ref words, 1);
            }

            done = values.Length - (values.Length % Vector256<float>.Count);
        }

        // Flipping the top bit of a signed value gives the unsigned value 32768 above it.
        var flip = new Vector<ushort>(type.Kind == SampleKind.SignedInteger ? SignBit : (ushort)0);
        var bias = new Vector<int>(flip[0]);

        // The last vector overlaps the one before it, which spares a scalar tail on the short rows of a crop.
        for (int next = done; next < values.Length; next += Vector<ushort>.Count)
        {
            int i = Math.Min(next, values.Length - Vector<ushort>.Count);
            var words = Vector.LoadUnsafe(in stored[i]);
            Vector.Widen((type.BigEndian ? (words << 8) | (words >>> 8) : words) ^ flip, out var low, out var high);
            Vector.ConvertToSingle(Vector.AsVectorInt32(low) - bias).StoreUnsafe(ref values[i]);
            Vector.ConvertToSingle(Vector.AsVectorInt32(high) - bias).StoreUnsafe(ref values[i + Vector<float>.Count]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Widen(ReadOnlySpan<byte> stored, Span<float> values)
    {
        for (int next = 0; next < values.Length; next += Vector<byte>.Count)
        {
            int i = Math.Min(next, values.Length - Vector<byte>.Count);
            Vector.Widen(Vector.LoadUnsafe(in stored[i]), out var low, out var high);
            Vector.Widen(low, out var first, out var second);
            Vector.Widen(high, out var third, out var fourth);
            Vector.ConvertToSingle(Vector.AsVectorInt32(first)).StoreUnsafe(ref values[i]);
            Vector.ConvertToSingle(Vector.AsVectorInt32(second)).StoreUnsafe(ref values[i + Vector<float>.Count]);
            Vector.ConvertToSingle(Vector.AsVectorInt32(third)).StoreUnsafe(ref values[i + (2 * Vector<float>.Count)]);
            Vector.ConvertToSingle(Vector.AsVectorInt32(fourth)).StoreUnsafe(ref values[i + (3 * Vector<float>.Count)]);
        }
    }

    // The usual case of channels side by side. With two, each 32-bit lane holds one pixel, and its low half is the sample.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Gather(ReadOnlySpan<ushort> stored, int step, Span<float> values)
    {
        int i = 0;
        if (step == 2)
        {
            ReadOnlySpan<int> pairs = MemoryMarshal.Cast<ushort, int>(stored);
            var lowHalf = new Vector<int>(ushort.MaxValue);
            for (int last = Math.Min(pairs.Length, values.Length) - Vector<int>.Count; i <= last; i += Vector<int>.Count)
            {
                Vector.ConvertToSingle(Vector.LoadUnsafe(in pairs[i]) & lowHalf).StoreUnsafe(ref values[i]);
            }
        }

        for (; i < values.Length; i++)
        {
            values[i] = stored[i * step];
        }
    }

    private static void Copy(ReadOnlySpan<int> stored, bool bigEndian, Span<float> values)
    {
        if (bigEndian)
        {
            BinaryPrimitives.ReverseEndianness(stored, MemoryMarshal.Cast<float, int>(values));
        }
        else
        {
            stored.CopyTo(MemoryMarshal.Cast<float, int>(values));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ConvertEach(SampleType type, ReadOnlySpan<byte> bytes, int first, int step, Span<float> values)
    {
        var (kind, bits, bigEndian) = type;
        for (int i = 0, index = first; i < values.Length; i++, index += step)
        {
            ulong raw = bits switch
            {
                8 => bytes[index],
                16 when bigEndian => BinaryPrimitives.ReadUInt16BigEndian(bytes[(2 * index)..]),
                16 => BinaryPrimitives.ReadUInt16LittleEndian(bytes[(2 * index)..]),
                32 when bigEndian => BinaryPrimitives.ReadUInt32BigEndian(bytes[(4 * index)..]),
                32 => BinaryPrimitives.ReadUInt32LittleEndian(bytes[(4 * index)..]),
                64 when bigEndian => BinaryPrimitives.ReadUInt64BigEndian(bytes[(8 * index)..]),
                64 => BinaryPrimitives.ReadUInt64LittleEndian(bytes[(8 * index)..]),
                _ => Unpack(bytes, (long)index * bits, bits),
            };
            values[i] = kind switch
            {
                SampleKind.UnsignedInteger => bits < 64 ? (float)(long)raw : raw,
                SampleKind.SignedInteger => (long)(raw << (64 - bits)) >> (64 - bits),
                _ when bits == 16 => (float)BitConverter.UInt16BitsToHalf((ushort)raw),
                _ => bits == 32 ? BitConverter.UInt32BitsToSingle((uint)raw) : (float)BitConverter.UInt64BitsToDouble(raw),
            };
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Unpack(ReadOnlySpan<byte> bytes, long position, int bits)
    {
        int last = (int)((position + bits - 1) / 8);
        uint window = 0;
        for (int i = (int)(position / 8); i <= last; i++)
        {
            window = (window << 8) | bytes[i];
        }

        int bitsAfter = (int)((8L * (last + 1)) - position - bits);
        return (window >> bitsAfter) & ((1u << bits) - 1);
    }
}
