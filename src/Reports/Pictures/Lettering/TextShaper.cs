using System.Globalization;
using System.Numerics;
using System.Text;
using SixLabors.Fonts;
using SixLabors.Fonts.Unicode;

namespace AstroBeats.Reports;

/// <summary>
/// Turns text into outlines with SixLabors.Fonts. The font is Inter, which has the Latin, Greek and Cyrillic scripts.
/// Other characters come from the computer's fonts, or are written as their Unicode numbers where it has none for them.
/// </summary>
internal sealed class TextShaper : IGlyphRenderer
{
    // Large enough that the library's rounding to whole pixels does not show.
    private const float Size = 2048;
    private const int PiecesOfCurve = 5;

    private static readonly Lock Gate = new();
    private static readonly Font Inter = Load();
    private static readonly float CapitalHeight = TextMeasurer.MeasureBounds("H", new TextOptions(Inter)).Height;
    private static readonly Dictionary<int, FontFamily?> Fallbacks = [];

    private readonly List<List<Edge>> glyphs = [];
    private Vector2 start;
    private Vector2 pen;

    public static Letters Shape(string text)
    {
        lock (Gate)
        {
            var families = new List<FontFamily>();
            string drawn = string.Concat(text.EnumerateRunes().Select(rune => Spell(rune, families)));
            var options = new TextOptions(Inter)
            {
                FallbackFontFamilies = families,
                TextDirection = TextDirection.LeftToRight,
                ColorFontSupport = ColorFontSupport.None,
                KerningMode = KerningMode.None,
            };

            // The library tells neither the baseline nor the width of outer spaces, so two letters around the text show them.
            var shaper = new TextShaper();
            TextRenderer.RenderTextTo(shaper, $"n{drawn}n", options);
            float baseline = shaper.glyphs[0].Max(edge => edge.FromY);
            float markWidth = TextMeasurer.MeasureAdvance("n", options).Width;
            float advance = shaper.glyphs[^1][0].FromX - shaper.glyphs[0][0].FromX - markWidth;
            Edge[] edges = [.. shaper.glyphs[1..^1].SelectMany(glyph => glyph)
                .Select(edge => edge.Placed(-markWidth / CapitalHeight, -baseline / CapitalHeight, 1 / CapitalHeight))];
            return new Letters(advance / CapitalHeight, edges);
        }
    }

    public bool BeginGlyph(in FontRectangle bounds, in GlyphRendererParameters parameters)
    {
        glyphs.Add([]);
        return true;
    }

    public void MoveTo(Vector2 point)
    {
        start = point;
        pen = point;
    }

    public void LineTo(Vector2 point)
    {
        glyphs[^1].Add(new Edge(pen.X, pen.Y, point.X, point.Y));
        pen = point;
    }

    public void QuadraticBezierTo(Vector2 secondControlPoint, Vector2 point) =>
        CubicBezierTo(Vector2.Lerp(pen, secondControlPoint, 2f / 3), Vector2.Lerp(point, secondControlPoint, 2f / 3), point);

    public void CubicBezierTo(Vector2 secondControlPoint, Vector2 thirdControlPoint, Vector2 point)
    {
        Vector2 from = pen;
        for (int piece = 1; piece <= PiecesOfCurve; piece++)
        {
            float t = (float)piece / PiecesOfCurve;
            float s = 1 - t;
            LineTo((s * s * s * from) + (3 * s * t * ((s * secondControlPoint) + (t * thirdControlPoint))) + (t * t * t * point));
        }
    }

    public void EndFigure() => LineTo(start);

    public TextDecorations EnabledDecorations() => TextDecorations.None;

    public void BeginFigure()
    {
    }

    public void EndGlyph()
    {
    }

    public void BeginText(in FontRectangle bounds)
    {
    }

    public void EndText()
    {
    }

    public void SetDecoration(TextDecorations textDecorations, Vector2 start, Vector2 end, float thickness)
    {
    }

    private static Font Load()
    {
        using Stream stream = typeof(TextShaper).Assembly.GetManifestResourceStream("Inter.ttf")!;
        return new FontCollection().Add(stream, CultureInfo.InvariantCulture).CreateFont(Size);
    }

    // The character itself, if a font has it.
    private static string Spell(Rune rune, List<FontFamily> families)
    {
        if (Rune.IsControl(rune) || Rune.IsWhiteSpace(rune))
        {
            return " ";
        }

        if (Has(Inter.Family, rune))
        {
            return rune.ToString();
        }

        if (!Fallbacks.TryGetValue(rune.Value, out FontFamily? family))
        {
            IEnumerable<FontFamily> known = Fallbacks.Values.OfType<FontFamily>().Distinct();
            IEnumerable<FontFamily> all = known.Concat(SystemFonts.Families.OrderBy(each => each.Name, StringComparer.Ordinal));
            family = all.Cast<FontFamily?>().FirstOrDefault(each => Has(each!.Value, rune));
            Fallbacks[rune.Value] = family;
        }

        if (family is { } found && !families.Contains(found))
        {
            families.Add(found);
        }

        return family is null ? $"[{rune.Value:X4}]" : rune.ToString();
    }

    private static bool Has(FontFamily family, Rune rune)
    {
        try
        {
            return family.CreateFont(Size).TryGetGlyphs(new CodePoint(rune.Value), out IReadOnlyList<Glyph>? found)
                && found.All(glyph => glyph.GlyphMetrics.GlyphType == GlyphType.Standard);
        }
        catch (Exception exception) when (exception is not OutOfMemoryException)
        {
            // A computer's fonts include kinds that the library cannot read, and it throws all kinds of exceptions at them.
            return false;
        }
    }
}
