using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;
using static AstroBeats.Formats.RoiLayout;

namespace AstroBeats.Formats;

/// <summary>Writes <c>RoiSet.zip</c>: each event's outline on its peak frame, for ImageJ's ROI Manager.</summary>
internal static class RoiSetWriter
{
    private const int FormatVersion = 228;

    /// <param name="stream">Where to write.</param>
    /// <param name="events">The events.</param>
    /// <param name="part">The part of the file that was analysed, since the ROIs are laid over the whole file.</param>
    /// <param name="colourOf">A kind's colour as 0xRRGGBB.</param>
    /// <param name="suffix">What ends each name.</param>
    public static void Write(Stream stream, Events events, MovieSelection part, Func<string, int> colourOf, string suffix = "")
    {
        using var archive = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true);
        foreach (Transient transient in events)
        {
            // ImageJ's own form of name, from which it takes the slice when a stack's axes are not what the ROI expects.
            int position = transient.Peak.Frame + (part.FirstFrame ?? 0) + 1;
            Voxel peak = transient.Peak;
            string name = FormattableString.Invariant($"{position:D4}-{peak.Y:D4}-{peak.X:D4}-event{transient.Id}{suffix}");
            ZipArchiveEntry entry = archive.CreateEntry(name + ".roi", CompressionLevel.NoCompression);
            entry.LastWriteTime = new DateTimeOffset(2000, 1, 1, 0, 0, 0, TimeSpan.Zero);
            using Stream content = entry.Open();
            content.Write(Encode(Outline.Of(transient), name, position, part, colourOf(transient.Kind)));
        }
    }

    // One loop is a traced polygon; islands and holes need a composite shape.
    private static byte[] Encode(Outline outline, string name, int position, MovieSelection part, int colour)
    {
        Region extent = outline.Extent;
        int count = outline.Loops[0].Length / 2;
        bool isTraced = outline.Loops.Count == 1 && count <= short.MaxValue;
        int floats = isTraced ? 0 : outline.Loops.Sum(loop => (loop.Length / 2 * 3) + 1);
        int second = HeaderLength + (4 * (isTraced ? count : floats));
        byte[] bytes = new byte[second + HeaderLength + (2 * name.Length)];
        void Short(int offset, int value) => BinaryPrimitives.WriteUInt16BigEndian(bytes.AsSpan(offset), (ushort)value);
        void Int(int offset, int value) => BinaryPrimitives.WriteInt32BigEndian(bytes.AsSpan(offset), value);

        Magic.CopyTo(bytes);
        Short(RoiLayout.Version, FormatVersion);
        bytes[RoiLayout.Type] = (byte)(isTraced ? RoiType.Traced : RoiType.Rectangle);
        Short(Top, extent.Top);
        Short(Left, extent.Left);
        Short(Bottom, extent.Bottom);
        Short(Right, extent.Right);
        Short(Count, isTraced ? count : 0);
        Int(ShapeLength, floats);
        Int(StrokeColour, colour | (0xFF << 24));
        Int(Position, position);
        Int(SecondHeader, second);
        if (part.Channel is not null || part.Plane is not null)
        {
            Int(second + Channel, (part.Channel ?? 0) + 1);
            Int(second + Slice, (part.Plane ?? 0) + 1);
            Int(second + Frame, position);
        }

        Int(second + NameOffset, second + HeaderLength);
        Int(second + NameLength, name.Length);
        Encoding.BigEndianUnicode.GetBytes(name, bytes.AsSpan(second + HeaderLength));
        for (int i = 0; isTraced && i < count; i++)
        {
            Short(HeaderLength + (2 * i), outline.Loops[0][(2 * i) + 1] - extent.Left);
            Short(HeaderLength + (2 * (count + i)), outline.Loops[0][2 * i] - extent.Top);
        }

        if (!isTraced)
        {
            WritePath(bytes, outline.Loops);
        }

        return bytes;
    }

    private static void WritePath(byte[] bytes, List<int[]> loops)
    {
        int at = HeaderLength - 4;
        void Put(float value) => BinaryPrimitives.WriteSingleBigEndian(bytes.AsSpan(at += 4), value);
        foreach (int[] loop in loops)
        {
            for (int i = 0; i < loop.Length; i += 2)
            {
                Put(i == 0 ? MoveTo : LineTo);
                Put(loop[i + 1]);
                Put(loop[i]);
            }

            Put(Close);
        }
    }
}
