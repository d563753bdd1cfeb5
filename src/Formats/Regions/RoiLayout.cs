namespace AstroBeats.Formats;

/// <summary>The kinds of ImageJ ROI, by their number in a .roi file.</summary>
internal enum RoiType : byte
{
    Polygon,
    Rectangle,
    Oval,
    Line,
    FreeLine,
    PolyLine,
    None,
    Freehand,
    Traced,
    Angle,
    Points,
}

/// <summary>Where the big-endian fields of an ImageJ .roi file are.</summary>
internal static class RoiLayout
{
    public const int Version = 4, Type = 6, Top = 8, Left = 10, Bottom = 12, Right = 14, Count = 16, LargeCount = 18, Floats = 18;
    public const int StrokeWidth = 34, ShapeLength = 36, StrokeColour = 40, Options = 50, CornerSize = 54, Position = 56;
    public const int SecondHeader = 60, HeaderLength = 64;

    // From the start of the second header.
    public const int Channel = 4, Slice = 8, Frame = 12, NameOffset = 16, NameLength = 20, FloatStrokeWidth = 36, Counters = 48;

    // Bits of Options.
    public const int SplineFit = 1, SubPixel = 128;

    // The steps of a composite shape's path, each followed by its points.
    public const int MoveTo = 0, LineTo = 1, CubicTo = 3, Close = 4;

    public static ReadOnlySpan<byte> Magic => "Iout"u8;
}
