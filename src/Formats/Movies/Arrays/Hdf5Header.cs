using System.Buffers.Binary;

namespace AstroBeats.Formats;

/// <summary>The HDF5 superblock, read here so that other formats never load the HDF5 library.</summary>
internal static class Hdf5Header
{
    private const int SuperblockBytes = 64;
    private const int SmallestUserBlock = 512;

    private static ReadOnlySpan<byte> Signature => [0x89, (byte)'H', (byte)'D', (byte)'F', 13, 10, 26, 10];

    /// <summary>Where the superblock is: at the start, or after a user block such as MATLAB's. Null when there is none.</summary>
    public static int? Find(ReadOnlySpan<byte> header)
    {
        for (int start = 0; start < header.Length; start = Math.Max(SmallestUserBlock, 2 * start))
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
        const int VersionAt = 8;
        byte[] block = file.Read(start, SuperblockBytes);
        var (addressSizeAt, addressesAt) = block[VersionAt] switch { 0 => (13, 24), 1 => (13, 28), _ => (9, 12) };
        long end = BinaryPrimitives.ReadInt64LittleEndian(block.AsSpan(addressesAt + (2 * sizeof(long))));
        if (block[addressSizeAt] == sizeof(long) && end > file.Length)
        {
            throw new InputException(
                file.Path, $"The file is truncated: it holds {file.Length} of its {end} bytes.", "Copy or export it again.");
        }
    }
}
