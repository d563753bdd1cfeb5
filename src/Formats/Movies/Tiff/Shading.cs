using System.Runtime.CompilerServices;

namespace AstroBeats.Formats;

/// <summary>Turns stored values into brightness, for pages that are white-is-zero or have a palette of greys.</summary>
internal sealed class Shading
{
    private readonly float? white;

    private Shading(float? white) => this.white = white;

    /// <summary>Null when the stored values are to be used as they are.</summary>
    public static Shading? Choose(TiffPage page, bool keepsValues, Findings findings)
    {
        SampleType type = page.Format.Type;
        switch (page.Format.Photometric)
        {
            case PageFormat.WhiteIsZero when keepsValues:
                findings.Warnings.Add("It has an inverting lookup table. The stored values are used, as ImageJ measures them.");
                return null;
            case PageFormat.WhiteIsZero:
                findings.Notes.Add("White is zero: the values are inverted, so that brighter is higher.");
                return new Shading(type.Kind switch
                {
                    SampleKind.UnsignedInteger => MathF.Pow(2, type.Bits) - 1,
                    SampleKind.SignedInteger => -1,
                    _ => 0,
                });
            case PageFormat.Palette when keepsValues:
                findings.Notes.Add("Its lookup table is for display, and is ignored.");
                return null;
            case PageFormat.Palette when Greys(page) is not null:
                findings.Notes.Add("The values are the greys of its palette.");
                return new Shading(white: null);
            case PageFormat.Palette:
                findings.Warnings.Add("It has a colour palette, whose indices are read as brightness. Check that they are.");
                return null;
            default:
                return null;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(TiffPage page, Span<float> pixels)
    {
        // Writers that fit a palette to each image give every page its own.
        float[]? greys = white is null
            ? Greys(page) ?? throw page.Tiff.File.Damaged("only some of its palettes are grey")
            : null;
        foreach (ref float pixel in pixels)
        {
            pixel = greys is null ? white.GetValueOrDefault() - pixel : greys[(int)pixel];
        }
    }

    private static float[]? Greys(TiffPage page)
    {
        // A palette lists all its reds, then its greens, then its blues.
        long[] map = page.ReadTags().Numbers(TiffTag.ColorMap);
        int count = map.Length / 3;
        if (page.Format.Type is not { Kind: SampleKind.UnsignedInteger, Bits: <= 16 } type || count < 1 << type.Bits
            || !map.AsSpan(0, 2 * count).SequenceEqual(map.AsSpan(count, 2 * count)))
        {
            return null;
        }

        // Palettes hold 16 bits, to which writers scale 8-bit greys by 256 or 257.
        int shift = type.Bits <= 8 && Array.TrueForAll(map, grey => grey % 256 == 0 || grey % 257 == 0) ? 8 : 0;
        return Array.ConvertAll(map[..count], grey => (float)(grey >> shift));
    }
}
