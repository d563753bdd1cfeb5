namespace AstroBeats.Plugins.Czi;

/// <summary>One of CZI's pixel types.</summary>
/// <param name="Type">The type of a sample.</param>
/// <param name="Samples">The samples of a pixel: grey; or blue, green, red and perhaps opacity.</param>
internal sealed record PixelFormat(SampleType Type, int Samples)
{
    /// <summary>The samples that are channels, red first.</summary>
    public int[] Colours => Samples == 1 ? [0] : [2, 1, 0];

    public static PixelFormat Of(int code, string path) => code switch
    {
        0 => new(new(SampleKind.UnsignedInteger, 8), 1),
        1 => new(new(SampleKind.UnsignedInteger, 16), 1),
        2 => new(new(SampleKind.FloatingPoint, 32), 1),
        3 => new(new(SampleKind.UnsignedInteger, 8), 3),
        4 => new(new(SampleKind.UnsignedInteger, 16), 3),
        8 => new(new(SampleKind.FloatingPoint, 32), 3),
        9 => new(new(SampleKind.UnsignedInteger, 8), 4),
        12 => new(new(SampleKind.SignedInteger, 32), 1),
        13 => new(new(SampleKind.FloatingPoint, 64), 1),
        10 or 11 => throw CziReader.Refusal(path, "file of complex numbers"),
        _ => throw CziReader.Refusal(path, $"file with the unknown pixel type {code}"),
    };

    public Raster RasterOf(int width) => new(Type, width * Samples * Type.Bytes, Samples);
}
