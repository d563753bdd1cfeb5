using System.Runtime.CompilerServices;

namespace AstroBeats.Formats;

/// <summary>The LZW of TIFF 6.0, section 13.</summary>
internal static class Lzw
{
    private const int Clear = 256, End = 257, FirstFree = 258, Codes = 4096;

    /// <summary>Returns the number of bytes written.</summary>
    /// <exception cref="InvalidDataException">A code is not defined, or the output does not fit.</exception>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Decode(ReadOnlySpan<byte> input, Span<byte> output)
    {
        // A new string is the last one plus the next byte, so it already lies in the output: from where its code was
        // written to one byte into the code after it. Only those starts need to be kept.
        Span<int> starts = stackalloc int[Codes + 1];
        int next = FirstFree, width = 9, written = 0, read = 0, held = 0;
        uint bits = 0;
        while (true)
        {
            for (; held < width && read < input.Length; held += 8)
            {
                bits = (bits << 8) | input[read++];
            }

            int code = held < width ? End : (int)(bits >> (held -= width)) & ((1 << width) - 1);
            if (code == End)
            {
                return written;
            }

            if (code == Clear)
            {
                (next, width) = (FirstFree, 9);
                continue;
            }

            starts[Math.Min(next, Codes)] = next <= Codes ? written : starts[Codes];
            int length = code < Clear ? 1 : code < next ? starts[code + 1] - starts[code] + 1 : int.MaxValue;
            if (length > output.Length - written)
            {
                // Some writers pad the last byte where the end code should be.
                return written == output.Length && input.Length - read <= 1
                    ? written
                    : throw new InvalidDataException("Invalid LZW code.");
            }

            if (code < Clear)
            {
                output[written++] = (byte)code;
            }
            else
            {
                for (int from = starts[code], end = written + length; written < end;)
                {
                    output[written++] = output[from++];
                }
            }

            width += ++next == 1 << width && width < 12 ? 1 : 0;
        }
    }
}
