using Terminal.Gui.Drawing;

namespace AstroBeats.Host.Tui;

/// <summary>Something drawn over a picture: in its colour, or as its letter where there is no colour.</summary>
internal sealed record Mark(Color Color, string Letter)
{
    public static readonly Mark Selection = new(new Color(255, 235, 0), "#");
    public static readonly Mark Dendrite = new(new Color(70, 110, 255), ":");
}

/// <summary>An image seen through a lens, with marks over it, drawn in half blocks.</summary>
internal sealed class Picture
{
    public const string UpperHalf = "▀";

    private static readonly string[] Shades = [" ", "·", "░", "▒", "▓", "█"];
    private static readonly (int Down, int Right)[] Sides = [(-1, 0), (1, 0), (0, -1), (0, 1)];

    private readonly Lens lens;
    private readonly Region dots;
    private readonly Shading shading;
    private readonly float[] levels;
    private readonly Mark?[] marks;

    /// <summary>
    /// Samples the pixels of a region. A dot shows its pixels' mean; on the heat scale their maximum, so no peak is lost.
    /// </summary>
    public Picture(Lens lens, ReadOnlySpan<float> pixels, Region region, Shading shading)
    {
        this.lens = lens;
        this.shading = shading;
        dots = new Region(0, 0, lens.Rows, lens.Columns);
        levels = new float[dots.Area];
        marks = new Mark?[dots.Area];
        for (int index = 0; index < levels.Length; index++)
        {
            Region under = lens.Under(index / lens.Columns, index % lens.Columns).Intersect(region);
            float sum = 0;
            float most = float.MinValue;
            for (int y = under.Top; y < under.Bottom && under.Width > 0; y++)
            {
                foreach (float value in pixels.Slice(region.IndexOf(y, under.Left), under.Width))
                {
                    sum = sum + value;
                    most = Math.Max(most, value);
                }
            }

            levels[index] = under.Area == 0 ? float.NaN : shading.Level(shading.IsHeat ? most : sum / under.Area);
        }
    }

    /// <summary>Marks the dots that show these pixels.</summary>
    public void Fill(IEnumerable<Voxel> pixels, Mark mark)
    {
        foreach (var (row, column) in DotsOf(pixels))
        {
            Set(row, column, mark);
        }
    }

    /// <summary>Marks the dots just outside these pixels, which leaves the pixels themselves in view.</summary>
    public void Outline(IEnumerable<Voxel> pixels, Mark mark)
    {
        HashSet<(int, int)> inside = [.. DotsOf(pixels)];
        foreach (var (row, column) in inside)
        {
            foreach (var (down, right) in Sides)
            {
                if (!inside.Contains((row + down, column + right)))
                {
                    Set(row + down, column + right, mark);
                }
            }
        }
    }

    /// <summary>Marks the dots that lie mostly in a mask.</summary>
    public void Fill(DendriteMask mask, Mark mark)
    {
        var field = new Region(0, 0, mask.Height, mask.Width);
        for (int index = 0; index < marks.Length; index++)
        {
            Region under = lens.Under(index / lens.Columns, index % lens.Columns).Intersect(field);
            int count = under.Width == 0 ? 0 : Enumerable.Range(under.Top, under.Height)
                .Sum(y => mask.Pixels.Slice(field.IndexOf(y, under.Left), under.Width).Count(true));

            // A third rather than a half, since a dendrite is often thinner than a dot.
            marks[index] = count * 3 > under.Area ? mark : marks[index];
        }
    }

    public void Draw(Surface surface)
    {
        bool colored = surface.Canvas.Depth != ColorDepth.None;
        for (int row = 0; row < Math.Min(surface.Height, lens.Rows / 2); row++)
        {
            for (int column = 0; column < Math.Min(surface.Width, lens.Columns); column++)
            {
                int upper = dots.IndexOf(2 * row, column);
                int lower = upper + lens.Columns;
                var (text, ink) = colored ? InColor(ColorAt(upper), ColorAt(lower)) : (InShades(upper, lower), Theme.Plain);
                surface.Canvas.Write(surface.Area.X + column, surface.Area.Y + row, text, ink);
            }
        }
    }

    /// <summary>Draws a cross on the cell that shows a pixel.</summary>
    public void DrawCursor(Surface surface, int y, int x)
    {
        Region over = lens.Over(y, x);
        int row = over.Top + (over.Height / 2);
        int column = over.Left + (over.Width / 2);
        if (dots.Contains(row, column))
        {
            var ink = new Ink(new Color(0, 0, 0), Mark.Selection.Color);
            surface.Write(column, row / 2, "╋", surface.Canvas.Depth == ColorDepth.None ? Theme.Selected : ink);
        }
    }

    private static (string, Ink) InColor(Color upper, Color lower) =>
        upper == lower ? (" ", new Ink(Color.None, lower))
        : upper == Color.None ? ("▄", new Ink(lower, upper))
        : (UpperHalf, new Ink(upper, lower));

    private string InShades(int upper, int lower)
    {
        float level = float.MaxNumber(float.MaxNumber(levels[upper], levels[lower]), 0);
        return (marks[upper] ?? marks[lower])?.Letter ?? Shades[Math.Min(Shades.Length - 1, (int)(level * Shades.Length))];
    }

    private Color ColorAt(int index) =>
        marks[index]?.Color ?? (float.IsNaN(levels[index]) ? Color.None : shading.ColorOf(levels[index]));

    private IEnumerable<(int Row, int Column)> DotsOf(IEnumerable<Voxel> pixels)
    {
        foreach (Voxel pixel in pixels)
        {
            Region over = lens.Over(pixel.Y, pixel.X).Intersect(dots.Grow(1));
            for (int index = 0; index < over.Area; index++)
            {
                yield return (over.Top + (index / over.Width), over.Left + (index % over.Width));
            }
        }
    }

    private void Set(int row, int column, Mark mark)
    {
        if (dots.Contains(row, column) && !float.IsNaN(levels[dots.IndexOf(row, column)]))
        {
            marks[dots.IndexOf(row, column)] = mark;
        }
    }
}
