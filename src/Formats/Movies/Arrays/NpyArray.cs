using System.Text;
using static System.Buffers.Binary.BinaryPrimitives;

namespace AstroBeats.Formats;

/// <summary>NumPy's .npy: a Python dictionary with the type, order and shape, then the values.</summary>
internal sealed class NpyArray(InputFile file, long offset, int[] shape, SampleType type) : StoredArray(shape, type)
{
    private const int WindowBytes = 1 << 16;
    private const int MostAxes = 32;

    public override (InputFile File, long Offset)? Plain => (file, offset);

    public static bool Recognises(ReadOnlySpan<byte> header) => header is [0x93, ..] && header[1..].StartsWith("NUMPY"u8);

    public static StoredMovie Open(InputFile file, MovieSelection selection)
    {
        // After the magic come the version and the header's length, which has two bytes in version 1 and four later.
        const int VersionAt = 6;
        const int LengthAt = 8;
        byte[] lead = file.Read(0, LengthAt + sizeof(uint));
        bool isShort = lead[VersionAt] == 1;
        int start = LengthAt + (isShort ? sizeof(ushort) : sizeof(uint));
        long length = isShort ? ReadUInt16LittleEndian(lead.AsSpan(LengthAt)) : ReadUInt32LittleEndian(lead.AsSpan(LengthAt));
        string header = Encoding.Latin1.GetString(file.Read(start, length))
            .Replace('"', '\'').Replace(" ", "", StringComparison.Ordinal);
        string listed = Between(header, "'shape':(", ')') ?? throw Unreadable();
        string[] sizes = listed.Split(',', StringSplitOptions.RemoveEmptyEntries);
        int[] shape = Array.ConvertAll(
            sizes, size => int.TryParse(size.TrimEnd('L'), out int value) && value >= 0 ? value : throw Unreadable());
        bool fortran = header.Contains("'fortran_order':True", StringComparison.Ordinal);
        if (!fortran && !header.Contains("'fortran_order':False", StringComparison.Ordinal))
        {
            throw Unreadable();
        }

        SampleType type = shape.Length <= MostAxes ? TypeOf(Between(header, "'descr':'", '\''), file.Path) : throw Unreadable();
        var findings = new Findings(file.Path, "NumPy array");

        // Only the slowest axis can be cut short and leave whole images.
        int[] stored = fortran ? [.. shape.Reverse()] : shape;
        double available = file.Length - start - length;
        double needed = shape.Aggregate((double)type.Bytes, (product, size) => product * size);
        var axes = new ArrayAxes(shape, null, fortran, selection, findings);
        if (available < needed)
        {
            findings.Damage = FormattableString.Invariant(
                $"The file is truncated: it holds {available:F0} of the {needed:F0} bytes that its shape needs.");
            int whole = (int)(available / (needed / stored[0]));
            stored = whole > 1 && !fortran && axes.X > 0 && axes.Y > 0 && axes.Frames == stored[0]
                ? [whole, .. stored[1..]]
                : throw new InputException(file.Path, findings.Damage, "Copy or export it again.");
            axes.Frames = whole;
        }
        else if (available >= needed + ((double)axes.Height * axes.Width * type.Bytes))
        {
            findings.Warnings.Add("More data follows the array, as when several are saved to one file. Only the first is read.");
        }

        return new ArrayMovie(new NpyArray(file, start + length, stored, type), axes, findings).CheckContent();

        InputException Unreadable() => file.Damaged("its .npy header cannot be understood");
    }

    public override void Read(int[] start, int[] sizes, Span<byte> bytes)
    {
        // The last axes that the box spans wholly make one run of bytes with the axis before them.
        long[] strides = Strides(Shape);
        int inner = Shape.Length - 1;
        while (inner > 0 && sizes[inner] == Shape[inner])
        {
            inner--;
        }

        int runBytes = (int)(sizes[inner] * strides[inner] * Type.Bytes);
        byte[] window = new byte[Math.Max(WindowBytes, runBytes)];
        long windowStart = 0;
        long windowEnd = 0;
        for (int run = 0; run < bytes.Length / runBytes; run++)
        {
            long first = start[inner] * strides[inner];
            int rest = run;
            for (int axis = inner - 1; axis >= 0; axis--)
            {
                first += (start[axis] + (rest % sizes[axis])) * strides[axis];
                rest /= sizes[axis];
            }

            long position = offset + (first * Type.Bytes);
            if (position + runBytes > windowEnd)
            {
                windowStart = position;
                windowEnd = Math.Clamp(file.Length, position + runBytes, position + window.Length);
                file.Read(position, window.AsSpan(0, (int)(windowEnd - windowStart)));
            }

            window.AsSpan((int)(position - windowStart), runBytes).CopyTo(bytes[(run * runBytes)..]);
        }
    }

    private static string? Between(string text, string opening, char closing) =>
        text.Split(opening, 2) is [_, string rest] && rest.IndexOf(closing) is >= 0 and int end ? rest[..end] : null;

    private static SampleType TypeOf(string? code, string path)
    {
        // A code such as "<u2" is a byte order, a kind and a number of bytes.
        SampleKind kind = code switch
        {
            [_, 'i', _] => SampleKind.SignedInteger,
            [_, 'f', _] => SampleKind.FloatingPoint,
            _ => SampleKind.UnsignedInteger,
        };
        SampleType type = code is ['<' or '>' or '|' or '=', 'u' or 'b' or 'i' or 'f', '1' or '2' or '4' or '8']
            ? new(kind, 8 * (code[2] - '0'), code[0] == '>')
            : default;
        return type.IsSupported ? type : throw new InputException(
            path,
            $"It holds {(code is null ? "records" : $"values of type '{code}'")}, not plain numbers.",
            "Save an array of integers or floats.");
    }
}
