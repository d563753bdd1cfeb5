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
    public const int Version = 4;
    public const int Type = 6;
    public const int Top = 8;
    public const int Left = 10;
    public const int Bottom = 12;
    public const int Right = 14;
    public const int Count = 16;
    public const int LargeCount = 18;
    public const int Floats = 18;
    public const int StrokeWidth = 34;
    public const int ShapeLength = 36;
    public const int StrokeColour = 40;
    public const int Options = 50;
    public const int CornerSize = 54;
    public const int Position = 56;
    public const int SecondHeader = 60;
    public const int HeaderLength = 64;

    // From the start of the second header.
    public const int Channel = 4;
    public const int Slice = 8;
    public const int Frame = 12;
    public const int NameOffset = 16;
    public const int NameLength = 20;
    public const int FloatStrokeWidth = 36;
    public const int Counters = 48;

    // Bits of Options.
    public const int SplineFit = 1;
    public const int SubPixel = 128;

    // The steps of a composite shape's path, each followed by its points.
    public const int MoveTo = 0;
    public const int LineTo = 1;
    public const int QuadraticTo = 2;
    public const int CubicTo = 3;
    public const int Close = 4;

    public static ReadOnlySpan<byte> Magic => "Iout"u8;
}
