using System.Buffers.Binary;
using System.Text;
using static AstroBeats.Formats.RoiLayout;

namespace AstroBeats.Formats;

/// <summary>Reads one ImageJ .roi file. Every count and offset is checked against the file before it is used.</summary>
internal sealed class RoiDecoder(string path, byte[] bytes)
{
    private const int MostPoints = 1 << 20;
    private const int MostCurvedPoints = 1 << 16;

    // Far outside any frame, and far from overflowing an int.
    private const double FarthestCoordinate = 1e6;

    // ImageJ reads 16 bits as −5000 to 60535.
    private const int LeastCoordinate = -5000;

    private const int FloatBytes = sizeof(float);
    private const int FirstVersionWithSecondHeader = 218;
    private const int FirstVersionWithSubPixels = 222;

    private int Flags => Short(Options);

    // From 1, or 0 when it is not on a hyperstack. Time may be stored as frames or as slices.
    private int HyperstackFrame =>
        Second(Frame) > 1 ? Second(Frame) : Math.Max(0, Math.Max(Second(Frame), Second(RoiLayout.Slice)));

    public Roi Decode(string fallbackName)
    {
        if (!Slice(0, HeaderLength).StartsWith(Magic))
        {
            throw new InputException(
                path, "It is not an ImageJ ROI.", "Save the selection from ImageJ with File > Save As > Selection.");
        }

        string name = Second(NameOffset) > 0 && Second(NameLength) > 0
            ? Encoding.BigEndianUnicode.GetString(Slice(Second(NameOffset), 2L * Second(NameLength)))
            : fallbackName;
        var roi = new Roi(name, FrameOf(name)) { CountsImages = HyperstackFrame == 0 };
        var type = (RoiType)bytes[RoiLayout.Type];
        return Int(ShapeLength) > 0 ? roi with { Loops = Shape(Int(ShapeLength)) } : type switch
        {
            RoiType.Rectangle or RoiType.Oval => roi with { Loops = [Box(type)] },
            RoiType.Polygon or RoiType.Freehand or RoiType.Traced => roi with { Loops = [Course(closed: true)] },
            RoiType.Line => WithLine(roi, [CornerAt(Floats), CornerAt(Floats + (2 * FloatBytes))]),
            RoiType.FreeLine or RoiType.PolyLine or RoiType.Angle => WithLine(roi, Course(closed: false)),
            RoiType.Points => roi with { Points = [.. Vertices().Select((point, i) => PointOf(roi, i, point))] },
            _ => throw InputFile.Damaged(path, $"it has the unknown ROI type {(int)type}"),
        };
    }

    // The ROI Manager also keeps the place in the stack in names such as 0012-0100-0200.
    private int? FrameOf(string name)
    {
        int named = name.Split('-') is [{ Length: >= 4 } first, { Length: >= 4 }, { Length: >= 4 }, ..]
            && int.TryParse(first, out int number) ? number : 0;
        int position = Array.Find([HyperstackFrame, Int(Position), named], candidate => candidate > 0);
        return position > 0 ? position - 1 : null;
    }

    // A counter's upper three bytes hold its point's place in the stack, from 1.
    private RoiPoint PointOf(Roi roi, int index, Corner point)
    {
        int position = Second(Counters) > 0 ? Int(Second(Counters) + ((long)sizeof(int) * index)) >> 8 : 0;
        return position > 0
            ? new RoiPoint(position - 1, point.Y, point.X) { CountsImages = true }
            : new RoiPoint(roi.Frame, point.Y, point.X) { CountsImages = roi.CountsImages };
    }

    // A line's whole coordinates are the centres of pixels.
    private Roi WithLine(Roi roi, Corner[] course) => roi with
    {
        Line = Array.ConvertAll(course, point => new Corner(point.Y + 0.5, point.X + 0.5)),
        LineWidth = Second(FloatStrokeWidth) > 0 ? Float((long)Int(SecondHeader) + FloatStrokeWidth) : Short(StrokeWidth),
    };

    private Corner[] Box(RoiType type)
    {
        double top = Coordinate(Top);
        double left = Coordinate(Left);
        double bottom = Coordinate(Bottom);
        double right = Coordinate(Right);
        double radius = type == RoiType.Oval ? double.PositiveInfinity : Short(CornerSize) / 2.0;
        return bottom >= top && right >= left
            ? Curves.Rounded(top, left, bottom, right, Math.Min(radius, (bottom - top) / 2), Math.Min(radius, (right - left) / 2))
            : throw InputFile.Damaged(path, "its bounds are inside out");
    }

    private Corner[] Course(bool closed)
    {
        Corner[] points = Vertices();
        return (Flags & SplineFit) != 0 && points.Length is > 2 and <= MostCurvedPoints ? Curves.Spline(points, closed) : points;
    }

    private Corner[] Vertices()
    {
        int count = Short(Count) > 0 ? Short(Count) : Int(LargeCount);
        bool precise = (Flags & SubPixel) != 0 && Short(RoiLayout.Version) >= FirstVersionWithSubPixels;
        var points = new Corner[Checked(count, precise ? 12 : 4, MostPoints)];
        for (int i = 0; i < count; i++)
        {
            points[i] = precise
                ? new Corner(Float(HeaderLength + (8L * count) + (4 * i)), Float(HeaderLength + (4L * count) + (4 * i)))
                : new Corner(
                    Coordinate(Top) + Math.Max(0, Coordinate(HeaderLength + (2 * count) + (2 * i))),
                    Coordinate(Left) + Math.Max(0, Coordinate(HeaderLength + (2 * i))));
        }

        return points;
    }

    private List<Corner[]> Shape(int length)
    {
        var loops = new List<List<Corner>>();
        int end = HeaderLength + (FloatBytes * Checked(length, FloatBytes, 3 * MostPoints));
        int curved = 0;
        for (int at = HeaderLength; at < end;)
        {
            // A step is its kind, then as many points as that number says, each x and then y.
            double step = Float(at);
            int count = step switch { MoveTo => 1, Close => 0, LineTo or QuadraticTo or CubicTo => (int)step, _ => -1 };
            int first = at + FloatBytes;
            int next = first + (2 * FloatBytes * count);
            curved += count > 1 ? 1 : 0;
            if (count < 0 || next > end || (loops.Count == 0 && step != MoveTo) || curved > MostCurvedPoints)
            {
                throw InputFile.Damaged(path, "its outline is not a path");
            }

            Corner[] points = [.. Enumerable.Range(0, count).Select(i => CornerAt(first + (2 * FloatBytes * i)))];
            if (step == MoveTo)
            {
                loops.Add([.. points]);
            }
            else
            {
                loops[^1].AddRange(Curves.Bezier([loops[^1][^1], .. count > 0 ? points : [loops[^1][0]]]));
            }

            at = next;
        }

        return loops.ConvertAll(loop => loop.ToArray());
    }

    private Corner CornerAt(int offset) => new(Float(offset + FloatBytes), Float(offset));

    private int Checked(int count, int bytesEach, int most) =>
        count > 0 && count <= most && HeaderLength + ((long)count * bytesEach) <= bytes.Length
        ? count
        : throw InputFile.Damaged(path, $"it claims {count} coordinates in {bytes.Length} bytes");

    private int Second(int field) => Short(RoiLayout.Version) >= FirstVersionWithSecondHeader && Int(SecondHeader) > 0
        ? Int((long)Int(SecondHeader) + field)
        : 0;

    private ReadOnlySpan<byte> Slice(long offset, long count) => offset >= 0 && offset + count <= bytes.Length
        ? bytes.AsSpan((int)offset, (int)count)
        : throw InputFile.Damaged(path, "it ends before the data that it describes");

    private int Short(long offset) => BinaryPrimitives.ReadUInt16BigEndian(Slice(offset, 2));

    private int Coordinate(long offset) => (short)Short(offset) is >= LeastCoordinate and var signed ? signed : Short(offset);

    private int Int(long offset) => BinaryPrimitives.ReadInt32BigEndian(Slice(offset, 4));

    private double Float(long offset) =>
        BinaryPrimitives.ReadSingleBigEndian(Slice(offset, 4)) is float value && Math.Abs(value) <= FarthestCoordinate
        ? value
        : throw InputFile.Damaged(path, "a coordinate is out of range");
}
