namespace AstroBeats.Host.Tui;

/// <summary>Draws values over frames as a line of Braille dots, two across and four down in each cell.</summary>
internal static class TracePlot
{
    private const int AxisWidth = 6;
    private const char Blank = '\u2800';

    // Unicode's bit for each dot of a Braille cell, by row and then column.
    private static readonly int[] Bits = [0x01, 0x08, 0x02, 0x10, 0x04, 0x20, 0x40, 0x80];

    /// <param name="surface">Where to draw, axes included.</param>
    /// <param name="start">The frame of the first value.</param>
    /// <param name="values">One value a frame.</param>
    /// <param name="frame">The frame to point at.</param>
    /// <param name="threshold">A level to draw as a dashed line; NaN for none.</param>
    public static void Draw(Surface surface, int start, ReadOnlySpan<float> values, int frame, float threshold = float.NaN)
    {
        int rows = surface.Height - 1;
        int columns = surface.Width - AxisWidth;
        float[] finite = [.. values.ToArray().Append(threshold).Append(0).Where(float.IsFinite)];
        if (rows < 2 || columns < 8 || values.Length < 2)
        {
            return;
        }

        float low = finite.Min();
        float high = Math.Max(finite.Max(), low + 1e-6f);
        double across = ((2.0 * columns) - 1) / (values.Length - 1);
        double Down(float value) => (high - value) / (high - low) * ((4 * rows) - 1);
        int[] cells = new int[rows * columns];
        for (int index = 1; index < values.Length; index++)
        {
            double from = Down(values[index - 1]);
            double to = Down(values[index]);
            double steps = Math.Ceiling(Math.Max(across, Math.Abs(to - from)));
            for (int step = 0; step <= steps; step++)
            {
                int x = (int)Math.Round((index - 1 + (step / steps)) * across);
                int y = (int)Math.Round(double.Lerp(from, to, step / steps));
                cells[(y / 4 * columns) + (x / 2)] |= Bits[(y % 4 * 2) + (x % 2)];
            }
        }

        int thresholdRow = float.IsNaN(threshold) ? -1 : (int)Math.Round(Down(threshold)) / 4;
        int now = frame >= start && frame < start + values.Length ? (int)Math.Round((frame - start) * across) / 2 : -1;
        for (int row = 0; row < rows; row++)
        {
            string label = row == thresholdRow ? Label(threshold) : row == 0 ? Label(high) : row == rows - 1 ? Label(low) : "";
            string axis = label.PadLeft(AxisWidth - 1) + (label.Length > 0 ? "┤" : "│");
            surface.Write(0, row, axis, row == thresholdRow ? Theme.Caution : Theme.Faint);
            for (int column = 0; column < columns; column++)
            {
                int bits = cells[(row * columns) + column];
                var (text, ink) = bits > 0 ? (((char)(Blank + bits)).ToString(), Theme.Good)
                    : row == thresholdRow ? ("╌", Theme.Caution)
                    : (column == now ? "┊" : " ", Theme.Faint);
                surface.Write(AxisWidth + column, row, text, ink);
            }
        }

        string first = Numbers.Whole(start);
        string last = Numbers.Whole(start + values.Length - 1);
        string pointer = $"▲{Numbers.Whole(frame)}";
        surface.Write(0, rows, "frame", Theme.Faint);
        surface.Write(AxisWidth, rows, now < 0 || now > first.Length ? first : "", Theme.Faint);
        surface.WriteRight(rows, now + pointer.Length < columns - last.Length ? last : "", Theme.Faint);
        surface.Write(AxisWidth + now, rows, now < 0 ? "" : now + pointer.Length > columns ? "▲" : pointer, Theme.Key);
    }

    // A value too long for the axis loses its decimals; adding zero turns −0 into 0.
    private static string Label(float value) => Numbers.Short(value) is { Length: < AxisWidth } text
        ? text
        : Numbers.Short(Math.Round(value, Math.Abs(value) < 10 ? 2 : 0) + 0);
}
