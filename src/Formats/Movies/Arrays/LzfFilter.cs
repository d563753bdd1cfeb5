using PureHDF.Filters;

namespace AstroBeats.Formats;

/// <summary>Decodes h5py's LZF compression, which the HDF5 library lacks.</summary>
internal sealed class LzfFilter : IH5Filter
{
    // A control byte's top three bits are 0 before literal bytes, and otherwise the length of a copy of earlier output.
    // The other five bits count the literals, or begin the copy's distance. A long copy's length goes on in the next byte.
    private const int LengthShift = 5;
    private const int DistanceMask = 31;
    private const int LongCopy = 7;
    private const int LengthBias = 2;

    public ushort FilterId => 32000;

    public string Name => "lzf";

    public Memory<byte> Filter(FilterInfo info)
    {
        // h5py records a chunk's size as the third parameter.
        uint recorded = info.Parameters.ElementAtOrDefault(2);
        byte[] output = new byte[recorded is > 0 and <= Limits.BlockBytes ? (int)recorded : info.ChunkSize];
        ReadOnlySpan<byte> input = info.Buffer.Span;
        int written = 0;
        for (int read = 0; read < input.Length;)
        {
            int control = input[read++];
            int length = control >> LengthShift;
            if (length == 0)
            {
                int literals = control + 1;
                input.Slice(read, literals).CopyTo(output.AsSpan(written));
                read += literals;
                written += literals;
                continue;
            }

            length += LengthBias + (length == LongCopy ? input[read++] : 0);
            int distance = (((control & DistanceMask) << 8) | input[read++]) + 1;
            for (int end = written + length; written < end; written++)
            {
                output[written] = output[written - distance];
            }
        }

        return written == output.Length ? output : throw new InvalidDataException("An LZF chunk is too short.");
    }

    public uint[] GetParameters(uint[] chunkDimensions, uint typeSize, Dictionary<string, object>? options) =>
        throw new NotSupportedException("LZF is only read.");
}
