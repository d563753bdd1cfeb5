using System.Runtime.InteropServices;
using System.Text;

namespace AstroBeats.Formats;

/// <summary>The directory of one page of a little-endian ImageJ stack, followed by the values that do not fit in it.</summary>
internal sealed class TiffPageHeader(
    int frames, int height, int width, SampleType type, Calibration? scale, double displayMaximum)
{
    private const ushort Ascii = 2, Short = 3, Long = 4, Rational = 5, NoCompression = 1, Deflate = 8,
        BlackIsZero = 1, NoUnit = 1;

    private readonly byte[] description = Describe(frames, scale, displayMaximum);
    private readonly bool hasPixelSize = scale?.PixelSize > 0;

    /// <summary>The same for every page after the first.</summary>
    public int Length(bool isFirst, int strips) =>
        TableLength(isFirst) + (strips > 1 ? 8 * strips : 0) + (hasPixelSize ? 16 : 0) + (isFirst ? description.Length : 0);

    /// <summary>
    /// Writes the directory that starts at <paramref name="at"/>, for strips that follow each other from <paramref
    /// name="data"/>.
    /// </summary>
    public void Write(BinaryWriter file, long at, long data, int[] stripLengths, int rowsPerStrip, bool compressed, long next)
    {
        bool isFirst = at == TiffStackWriter.FirstDirectory;
        int strips = stripLengths.Length;
        long tables = at + TableLength(isFirst), resolution = tables + (strips > 1 ? 8 * strips : 0);

        void Entry(TiffTag tag, ushort kind, long value, int count = 1)
        {
            file.Write((ushort)tag);
            file.Write(kind);
            file.Write(count);
            file.Write((uint)value);
        }

        file.Write((ushort)Entries(isFirst));
        Entry(TiffTag.Width, Long, width);
        Entry(TiffTag.Height, Long, height);
        Entry(TiffTag.BitsPerSample, Short, type.Bytes * 8);
        Entry(TiffTag.Compression, Short, compressed ? Deflate : NoCompression);
        Entry(TiffTag.Photometric, Short, BlackIsZero);
        if (isFirst)
        {
            Entry(TiffTag.Description, Ascii, resolution + (hasPixelSize ? 16 : 0), description.Length);
        }

        Entry(TiffTag.StripOffsets, Long, strips > 1 ? tables : data, strips);
        Entry(TiffTag.SamplesPerPixel, Short, 1);
        Entry(TiffTag.RowsPerStrip, Long, rowsPerStrip);
        Entry(TiffTag.StripByteCounts, Long, strips > 1 ? tables + (4 * strips) : stripLengths[0], strips);
        if (hasPixelSize)
        {
            Entry(TiffTag.XResolution, Rational, resolution);
            Entry(TiffTag.YResolution, Rational, resolution + 8);
            Entry(TiffTag.ResolutionUnit, Short, NoUnit);
        }

        Entry(TiffTag.SampleFormat, Short, (int)type.Kind + 1);
        file.Write((uint)next);
        if (strips > 1)
        {
            int[] offsets = new int[strips];
            for (int i = 0; i < strips; data += stripLengths[i++])
            {
                offsets[i] = (int)data;
            }

            file.Write(MemoryMarshal.AsBytes(offsets.AsSpan()));
            file.Write(MemoryMarshal.AsBytes(stripLengths.AsSpan()));
        }

        // Pixels a micrometre as 10ⁿ over the pixel size, which keeps a decimal size exact.
        double numerator = scale?.PixelSize * Math.Max(1, scale?.PixelAspect ?? 1) > 1 ? 1e6 : 1e9;
        for (int axis = 0; hasPixelSize && axis < 2; axis++)
        {
            file.Write((uint)numerator);
            double size = scale!.PixelSize * (axis == 0 ? 1 : scale.PixelAspect);
            file.Write((uint)Math.Clamp(Math.Round(size * numerator), 1, uint.MaxValue));
        }

        file.Write(isFirst ? description : []);
    }

    private static byte[] Describe(int frames, Calibration? scale, double displayMaximum)
    {
        string text = "ImageJ=1.11a\n"
            + (frames > 1 ? FormattableString.Invariant($"images={frames}\nframes={frames}\n") : "")
            + (scale?.PixelSize > 0 ? "unit=micron\n" : "")
            + (frames > 1 && scale?.FrameRate > 0
                ? FormattableString.Invariant($"finterval={1 / scale.FrameRate}\nfps={scale.FrameRate}\n")
                : "")
            + (displayMaximum > 0 ? FormattableString.Invariant($"min=0\nmax={displayMaximum}\n") : "");
        return Encoding.ASCII.GetBytes(text + (text.Length % 2 == 0 ? "\0\0" : "\0"));
    }

    private int Entries(bool isFirst) => 10 + (isFirst ? 1 : 0) + (hasPixelSize ? 3 : 0);

    private int TableLength(bool isFirst) => 2 + (12 * Entries(isFirst)) + 4;
}
