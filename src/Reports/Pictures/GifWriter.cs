namespace AstroBeats.Reports;

/// <summary>Writes a looping GIF with one palette, a frame at a time, so that memory does not grow with its length.</summary>
internal sealed class GifWriter : IDisposable
{
    private const int Clear = 256;
    private const int End = 257;
    private const int MostCodes = 4096;
    private const int BlockBytes = 255;

    private readonly BinaryWriter file;
    private readonly int height;
    private readonly int width;
    private readonly int hundredths;

    // The code of each known string followed by each byte; 0 for none.
    private readonly ushort[] longer = new ushort[MostCodes * 256];
    private readonly int[] slots = new int[MostCodes];
    private readonly MemoryStream codes = new();
    private int pending;
    private int pendingBits;

    /// <param name="stream">Where to write. The caller closes it.</param>
    /// <param name="height">The rows of a frame.</param>
    /// <param name="width">The columns of a frame.</param>
    /// <param name="palette">Red, green and blue for each of 256 indices.</param>
    /// <param name="hundredths">How long each frame shows, in hundredths of a second.</param>
    public GifWriter(Stream stream, int height, int width, byte[] palette, int hundredths)
    {
        file = new BinaryWriter(stream, System.Text.Encoding.UTF8, leaveOpen: true);
        this.height = height;
        this.width = width;
        this.hundredths = hundredths;
        file.Write([.. "GIF89a"u8, .. Word(width), .. Word(height), 0xF7, 0, 0, .. palette]);
        file.Write([0x21, 0xFF, 11, .. "NETSCAPE2.0"u8, 3, 1, 0, 0, 0]);
    }

    public void Write(ReadOnlySpan<byte> indices)
    {
        file.Write([0x21, 0xF9, 4, 0, .. Word(hundredths), 0, 0]);
        file.Write([0x2C, 0, 0, 0, 0, .. Word(width), .. Word(height), 0, 8]);
        Compress(indices);
        for (int at = 0; at < codes.Length; at += BlockBytes)
        {
            int count = Math.Min(BlockBytes, (int)codes.Length - at);
            file.Write((byte)count);
            file.Write(codes.GetBuffer(), at, count);
        }

        file.Write((byte)0);
    }

    public void Finish() => file.Write((byte)0x3B);

    public void Dispose()
    {
        file.Dispose();
        codes.Dispose();
    }

    private static byte[] Word(int value) => [(byte)value, (byte)(value >> 8)];

    // LZW as in appendix F of the GIF89a specification.
    private void Compress(ReadOnlySpan<byte> indices)
    {
        pending = 0;
        pendingBits = 0;
        codes.SetLength(0);
        int next = End + 1;
        int prefix = indices[0];
        Put(Clear, next);
        foreach (byte index in indices[1..])
        {
            int slot = (prefix << 8) | index;
            if (longer[slot] != 0)
            {
                prefix = longer[slot];
                continue;
            }

            Put(prefix, next);
            if (next == MostCodes)
            {
                Put(Clear, next);
                next = Forget(next);
            }
            else
            {
                slots[next] = slot;
                longer[slot] = (ushort)next++;
            }

            prefix = index;
        }

        Put(prefix, next);
        Put(End, Math.Min(MostCodes, next + 1));
        codes.Write(pendingBits > 0 ? [(byte)pending] : []);
        Forget(next);
    }

    private int Forget(int next)
    {
        foreach (int slot in slots.AsSpan((End + 1)..next))
        {
            longer[slot] = 0;
        }

        return End + 1;
    }

    // A code is as wide as the greatest one defined so far.
    private void Put(int code, int next)
    {
        pending |= code << pendingBits;
        for (pendingBits += int.Log2(next - 1) + 1; pendingBits >= 8; pendingBits -= 8, pending >>= 8)
        {
            codes.WriteByte((byte)pending);
        }
    }
}
