using System.Text;

namespace AstroBeats.Formats.Tests;

/// <summary>Damages bytes in the ways that find faults in parsers.</summary>
internal static class Mutations
{
    // Headers are at the start, and most other structure is at the end.
    private const int EdgeBytes = 400;
    private const int FieldBytes = sizeof(long);

    private static readonly long[] Awkward =
        [0, 1, 2, 3, 5, 8, 12, 16, 255, 256, 8192, 32773, 65535, 65536, int.MaxValue, 1L << 31, uint.MaxValue, -1, long.MaxValue];

    private static readonly string[] Numbers =
        ["0", "1", "2", "7", "-1", "0.5", "999", "65536", "4999999", "2147483647", "1e30", "NaN", ""];

    /// <summary>A copy with one to four mutations.</summary>
    public static byte[] Of(byte[] original, Random random)
    {
        byte[] bytes = [.. original];
        for (int count = random.Next(1, 5); count > 0 && bytes.Length > 2 * FieldBytes; count--)
        {
            int last = bytes.Length - FieldBytes;
            int near = random.Next(Math.Min(EdgeBytes, last));
            int at = random.Next(4) switch { 0 => near, 1 => last - 1 - near, _ => random.Next(last) };
            switch (random.Next(12))
            {
                case 0:
                    bytes = bytes[..at];
                    break;
                case 1:
                    Array.Copy(bytes, random.Next(last), bytes, at, FieldBytes);
                    break;
                case 2 or 3 or 4:
                    bytes[at] ^= (byte)(1 << random.Next(8));
                    break;
                case 5 or 6 when bytes.AsSpan(at).IndexOfAnyInRange((byte)'0', (byte)'9') is >= 0 and int digit:
                    ReplaceNumber(bytes.AsSpan(at + digit), Numbers[random.Next(Numbers.Length)]);
                    break;
                default:
                    long value = random.Next(4) == 0 ? random.Next(bytes.Length) : Awkward[random.Next(Awkward.Length)];
                    Span<byte> field = BitConverter.GetBytes(value).AsSpan(0, 2 << random.Next(3));
                    if (bytes[0] is (byte)'M' or 0x89)
                    {
                        field.Reverse();
                    }

                    field.CopyTo(bytes.AsSpan(random.Next(2) == 0 ? at : at - (at % 2)));
                    break;
            }
        }

        return bytes;
    }

    /// <summary>A copy of a LIF file with some numbers of its UTF-16 XML replaced, and the XML's length put right.</summary>
    public static byte[] OfLeicaXml(byte[] original, Random random)
    {
        const int LengthAt = 9;
        const int XmlAt = 13;
        int bytes = 2 * BitConverter.ToInt32(original, LengthAt);
        string[] pieces = Encoding.Unicode.GetString(original, XmlAt, bytes).Split('"');
        for (int count = random.Next(1, 4); count > 0 && pieces.Length > 2; count--)
        {
            bool isSmall = random.Next(2) == 0;
            pieces[(2 * random.Next(pieces.Length / 2)) + 1] =
                isSmall ? $"{random.Next(12)}" : Numbers[random.Next(Numbers.Length)];
        }

        string xml = string.Join('"', pieces);
        byte[] rest = original[(XmlAt + bytes)..];
        return [.. original[..LengthAt], .. BitConverter.GetBytes(xml.Length), .. Encoding.Unicode.GetBytes(xml), .. rest];
    }

    /// <summary>Puts the checksums of a PNG right, so that damage reaches the decoder.</summary>
    public static byte[] WithPngChecksums(byte[] png)
    {
        for (Span<byte> rest = png.AsSpan(Math.Min(8, png.Length)); rest.Length >= 12;)
        {
            uint length = System.Buffers.Binary.BinaryPrimitives.ReadUInt32BigEndian(rest);
            if (length > rest.Length - 12)
            {
                break;
            }

            uint checksum = System.IO.Hashing.Crc32.HashToUInt32(rest.Slice(4, 4 + (int)length));
            System.Buffers.Binary.BinaryPrimitives.WriteUInt32BigEndian(rest[(8 + (int)length)..], checksum);
            rest = rest[(12 + (int)length)..];
        }

        return png;
    }

    // Shifts the rest of the text along, so that it stays well formed and the offsets after it stay true.
    private static void ReplaceNumber(Span<byte> bytes, string number)
    {
        Span<byte> text = bytes.IndexOf((byte)0) is > 0 and int end ? bytes[..end] : bytes;
        int digits = text.IndexOfAnyExceptInRange((byte)'0', (byte)'9');
        byte[] replaced = [.. Encoding.ASCII.GetBytes(number), .. text[(digits < 0 ? text.Length : digits)..]];
        text.Fill((byte)' ');
        replaced.AsSpan(0, Math.Min(replaced.Length, text.Length)).CopyTo(text);
    }
}
