using System.Globalization;

namespace AstroBeats.Reports;

/// <summary>Writes on a canvas in the typeface of <see cref="Glyphs"/>. A size is the height of a capital, in pixels.</summary>
internal static class Lettering
{
    private const float CapitalHeight = 14, Gap = 3.4f, DegreesPerStep = 12;

    /// <param name="canvas">Where to write.</param>
    /// <param name="text">One line.</param>
    /// <param name="x">The position of the text's start, middle or end.</param>
    /// <param name="baseline">The row that it stands on.</param>
    /// <param name="size">The height of a capital.</param>
    /// <param name="colour">As 0xRRGGBB.</param>
    /// <param name="anchor">0 for the start, 0.5 for the middle, 1 for the end.</param>
    /// <param name="weight">The strokes' thickness, in fourteenths of the size.</param>
    public static void Write(
        this Canvas canvas, string text, float x, float baseline, float size, int colour, float anchor = 0, float weight = 1.6f)
    {
        float unit = size / CapitalHeight;
        x -= anchor * Measure(text, size);
        foreach (char character in text)
        {
            var (letter, accent) = Glyphs.Split(character);
            string[] strokes = Glyphs.Of(letter).Split('|');
            float width = Parse(strokes[0]) * unit, raised = char.IsUpper(letter) && letter != 'C' ? 4 * unit : 0;
            Draw(canvas, strokes[1..], x, baseline, unit, weight * unit);
            Draw(canvas, accent.Split('|', StringSplitOptions.RemoveEmptyEntries), x + (width / 2), baseline - raised, unit, weight * unit);
            x += width + (Gap * unit);
        }

        canvas.Paint(colour);
    }

    public static float Measure(string text, float size)
    {
        float width = -Gap;
        foreach (char character in text)
        {
            width += Parse(Glyphs.Of(Glyphs.Split(character).Letter).Split('|')[0]) + Gap;
        }

        return width * size / CapitalHeight;
    }

    /// <summary>The text, with its middle left out if it is wider than <paramref name="width"/>: names differ at their ends.</summary>
    public static string Fit(string text, float size, float width)
    {
        string shown = text;
        for (int kept = Math.Min(text.Length - 1, 120); kept > 0 && Measure(shown, size) > width; kept--)
        {
            shown = $"{text[..(kept - (kept / 2))]}…{text[^(kept / 2)..]}";
        }

        return shown;
    }

    private static float Parse(string number) => float.Parse(number, CultureInfo.InvariantCulture);

    private static void Draw(Canvas canvas, string[] strokes, float left, float baseline, float unit, float thickness)
    {
        foreach (string stroke in strokes)
        {
            float lastX = float.NaN, lastY = 0;
            void LineTo(float x, float y)
            {
                (x, y) = (left + (x * unit), baseline - (y * unit));
                if (!float.IsNaN(lastX))
                {
                    canvas.Line(lastX, lastY, x, y, thickness);
                }

                (lastX, lastY) = (x, y);
            }

            foreach (string piece in stroke.Split(' '))
            {
                string[] numbers = piece.Split(',');
                float x = Parse(numbers[0]), y = Parse(numbers[1]);
                if (numbers.Length == 2)
                {
                    LineTo(x, y);
                    continue;
                }

                float radiusX = Parse(numbers[2]), radiusY = Parse(numbers[3]), from = Parse(numbers[4]), turn = Parse(numbers[5]) - from;
                for (int step = 0, steps = (int)MathF.Ceiling(Math.Abs(turn) / DegreesPerStep); step <= steps; step++)
                {
                    float angle = float.DegreesToRadians(from + (turn * step / steps));
                    LineTo(x + (radiusX * MathF.Cos(angle)), y + (radiusY * MathF.Sin(angle)));
                }
            }
        }
    }
}
