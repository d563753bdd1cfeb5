namespace AstroBeats;

/// <summary>What the bits of a stored value mean.</summary>
public enum SampleKind
{
    /// <summary>A whole number from 0.</summary>
    UnsignedInteger,

    /// <summary>A whole number in two's complement.</summary>
    SignedInteger,

    /// <summary>An IEEE 754 number.</summary>
    FloatingPoint,
}

/// <summary>How one value is stored.</summary>
/// <param name="Kind">What its bits mean.</param>
/// <param name="Bits">The room that it takes.</param>
/// <param name="BigEndian">Whether its most significant byte comes first.</param>
public readonly record struct SampleType(SampleKind Kind, int Bits, bool BigEndian = false)
{
    /// <summary>The whole bytes that a value takes.</summary>
    public int Bytes => Bits / 8;

    /// <summary>Whether values share bytes, most significant bit first.</summary>
    public bool IsPacked => Bits % 8 != 0;

    /// <summary>Whether such values can be read.</summary>
    public bool IsSupported => Kind switch
    {
        SampleKind.UnsignedInteger => Bits is (>= 1 and <= 16) or 32 or 64,
        SampleKind.SignedInteger => Bits is 8 or 16 or 32 or 64,
        _ => Bits is 16 or 32 or 64,
    };

    /// <summary>The name for <see cref="MovieInfo.SampleType"/>, such as "uint16".</summary>
    public string Name => Kind switch
    {
        SampleKind.UnsignedInteger => $"uint{Bits}",
        SampleKind.SignedInteger => $"int{Bits}",
        _ => $"float{Bits}",
    };

    /// <summary>
    /// Fills <paramref name="values"/> from every <paramref name="step"/>th sample of <paramref name="bytes"/>,
    /// starting at sample <paramref name="first"/>.
    /// </summary>
    public void Convert(ReadOnlySpan<byte> bytes, int first, int step, Span<float> values) =>
        Samples.Convert(this, bytes, first, step, values);
}
