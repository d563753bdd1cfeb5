namespace AstroBeats.Formats;

internal enum SampleKind
{
    Unsigned,
    Signed,
    Float,
}

/// <summary>How one value is stored.</summary>
internal readonly record struct SampleType(SampleKind Kind, int Bits, bool BigEndian = false)
{
    public int Bytes => Bits / 8;

    /// <summary>Whether values share bytes, most significant bit first.</summary>
    public bool IsPacked => Bits % 8 != 0;

    public bool IsSupported => Kind switch
    {
        SampleKind.Unsigned => Bits is (>= 1 and <= 16) or 32 or 64,
        SampleKind.Signed => Bits is 8 or 16 or 32 or 64,
        _ => Bits is 16 or 32 or 64,
    };

    public string Name => Kind switch { SampleKind.Unsigned => "uint", SampleKind.Signed => "int", _ => "float" } + Bits;
}
