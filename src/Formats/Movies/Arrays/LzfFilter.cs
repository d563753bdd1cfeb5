using PureHDF.Filters;

namespace AstroBeats.Formats;

/// <summary>Decodes h5py's LZF compression, which the HDF5 library lacks.</summary>
internal sealed class LzfFilter : IH5Filter
{
    public ushort FilterId => 32000;

    public string Name => "lzf";

    public Memory<byte> Filter(FilterInfo info)
    {
        // h5py records a chunk's size as the third parameter.
        int size = info.Parameters is [_, _, > 0 and <= Limits.BlockBytes and uint recorded, ..] ? (int)recorded : info.ChunkSize;
        byte[] output = new byte[size];
        ReadOnlySpan<byte> input = info.Buffer.Span;
        int written = 0;
        for (int read = 0; read < input.Length;)
        {
            // The top three bits are 0 before a literal run, or else the length of a copy, with 7 for "see the next byte".
            int control = input[read++], length = control >> 5;
            if (length == 0)
            {
                input.Slice(read, control + 1).CopyTo(output.AsSpan(written));
                (read, written) = (read + control + 1, written + control + 1);
                continue;
            }

            length += 2 + (length == 7 ? input[read++] : 0);
            for (int from = written - (((control & 31) << 8) | input[read++]) - 1; length > 0; length--)
            {
                output[written++] = output[from++];
            }
        }

        return written == output.Length ? output : throw new InvalidDataException("An LZF chunk is too short.");
    }

    public uint[] GetParameters(uint[] chunkDimensions, uint typeSize, Dictionary<string, object>? options) =>
        throw new NotSupportedException("LZF is only read.");
}
