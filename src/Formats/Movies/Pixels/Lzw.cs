using System.Runtime.CompilerServices;

namespace AstroBeats.Formats;

/// <summary>The LZW of TIFF 6.0, section 13.</summary>
internal static class Lzw
{
    private const int Clear = 256;
    private const int End = 257;
    private const int FirstFree = 258;
    private const int Codes = 4096;
    private const int NarrowestCode = 9;
    private const int WidestCode = 12;

    /// <summary>Returns the number of bytes written.</summary>
    /// <exception cref="InvalidDataException">A code is not defined, or the output does not fit.</exception>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Decode(ReadOnlySpan<byte> input, Span<byte> output)
    {
        // A new string is the last one plus the next byte, so it already lies in the output: from where its code was
        // written to one byte into the code after it. Only those starts need to be kept.
        Span<int> starts = stackalloc int[Codes + 1];
        int next = FirstFree;
        int width = NarrowestCode;
        int written = 0;
        int read = 0;
        int held = 0;
        uint bits = 0;
        while (true)
        {
            for (; held < width && read < input.Length; held += 8)
            {
                bits = (bits << 8) | input[read++];
            }

            held -= width;
            int code = held < 0 ? End : (int)(bits >> held) & ((1 << width) - 1);
            if (code == End)
            {
                return written;
            }

            if (code == Clear)
            {
                next = FirstFree;
                width = NarrowestCode;
                continue;
            }

            if (next <= Codes)
            {
                starts[next] = written;
            }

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
                int from = starts[code];
                for (int end = written + length; written < end;)
                {
                    output[written++] = output[from++];
                }
            }

            next++;
            if (next == 1 << width && width < WidestCode)
            {
                width++;
            }
        }
    }
}
