using System.Globalization;

namespace AstroBeats.Reports;

/// <summary>Writes on a canvas in the <see cref="Typeface"/>. A size is the height of a capital, in pixels.</summary>
internal static class Lettering
{
    private const int MostLettersTried = 120;

    // Each row of pixels is sampled along this many lines. Across a line, coverage is exact.
    private const int LinesInRow = 4;

    /// <param name="canvas">Where to write.</param>
    /// <param name="text">One line.</param>
    /// <param name="x">The position of the text's start, middle or end.</param>
    /// <param name="baseline">The row that it stands on.</param>
    /// <param name="size">The height of a capital.</param>
    /// <param name="colour">As 0xRRGGBB.</param>
    /// <param name="anchor">0 for the start, 0.5 for the middle, 1 for the end.</param>
    public static void Write(this Canvas canvas, string text, float x, float baseline, float size, int colour, float anchor = 0)
    {
        x -= anchor * Measure(text, size);
        foreach (Letters letters in Typeface.Of(text))
        {
            var edges = new Edge[letters.Edges.Length];
            for (int i = 0; i < edges.Length; i++)
            {
                edges[i] = letters.Edges[i].Placed(x, baseline, size);
            }

            Fill(canvas, edges, colour);
            x += letters.Advance * size;
        }
    }

    public static float Measure(string text, float size)
    {
        float width = 0;
        foreach (Letters letters in Typeface.Of(text))
        {
            width += letters.Advance;
        }

        return width * size;
    }

    /// <summary>The text, without its middle if it is wider than <paramref name="width"/>: names differ at their ends.</summary>
    public static string Fit(string text, float size, float width)
    {
        string shown = text;
        if (Measure(shown, size) > width)
        {
            // Whole characters are left out, so that no accent is parted from its letter.
            var letters = new StringInfo(text);
            int count = letters.LengthInTextElements;
            for (int kept = Math.Min(count - 1, MostLettersTried); kept > 1 && Measure(shown, size) > width; kept--)
            {
                int last = kept / 2;
                shown = $"{letters.SubstringByTextElements(0, kept - last)}…{letters.SubstringByTextElements(count - last)}";
            }
        }

        return shown;
    }

    private static void Fill(Canvas canvas, Edge[] edges, int colour)
    {
        Region box = Edge.Around(edges).Intersect(new Region(0, 0, canvas.Height, canvas.Width));
        float[] covered = new float[box.Width + 1];
        for (int y = box.Top; y < box.Bottom; y++)
        {
            // Crossing an edge changes the coverage of all that lies to its right, up or down by the edge's direction.
            for (int line = 0; line < LinesInRow; line++)
            {
                float height = y + ((line + 0.5f) / LinesInRow);
                foreach (Edge edge in edges)
                {
                    if ((edge.FromY <= height) != (edge.ToY <= height))
                    {
                        float at = Math.Clamp(edge.XAt(height) - box.Left, 0, box.Width);
                        float change = (edge.ToY > edge.FromY ? 1f : -1f) / LinesInRow;
                        float beyond = at - (int)at;
                        covered[(int)at] += change * (1 - beyond);
                        covered[Math.Min(box.Width, (int)at + 1)] += change * beyond;
                    }
                }
            }

            float coverage = 0;
            for (int x = 0; x < box.Width; x++)
            {
                coverage += covered[x];
                int opacity = (int)(byte.MaxValue * Math.Min(1, Math.Abs(coverage)));
                canvas.Fill(box.Left + x, y, box.Left + x + 1, y + 1, colour, opacity);
            }

            Array.Clear(covered);
        }
    }
}
