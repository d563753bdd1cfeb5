using System.Buffers.Binary;

namespace AstroBeats.Formats;

/// <summary>The HDF5 superblock, read here so that other formats never load the HDF5 library.</summary>
internal static class Hdf5Header
{
    private static ReadOnlySpan<byte> Signature => [0x89, (byte)'H', (byte)'D', (byte)'F', 13, 10, 26, 10];

    /// <summary>Where the superblock is: at the start, or after a user block such as MATLAB's. Null when there is none.</summary>
    public static int? Find(ReadOnlySpan<byte> header)
    {
        for (int start = 0; start < header.Length; start = Math.Max(512, 2 * start))
        {
            if (header[start..].StartsWith(Signature))
            {
                return start;
            }
        }

        return null;
    }

    /// <summary>Refuses a file that is shorter than its superblock says.</summary>
    public static void CheckLength(InputFile file, int start)
    {
        // The end-of-file address is the third address, after a header whose size depends on the version.
        byte[] block = file.Read(start, 64);
        var (addressBytes, addresses) = block[8] switch { 0 => (block[13], 24), 1 => (block[13], 28), _ => (block[9], 12) };
        if (addressBytes == 8 && BinaryPrimitives.ReadInt64LittleEndian(block.AsSpan(addresses + 16)) is var end && end > file.Length)
        {
            throw new InputException(
                file.Path, $"The file is truncated: it holds {file.Length} of its {end} bytes.", "Copy or export it again.");
        }
    }
}
