namespace AstroBeats.Host.Tui;

/// <summary>Maps the movie onto dots. A character cell holds two dots, one above the other, so dots are about square.</summary>
/// <param name="Top">The movie row at the top edge.</param>
/// <param name="Left">The movie column at the left edge.</param>
/// <param name="Step">Movie pixels along the side of a dot.</param>
/// <param name="Rows">Dots from top to bottom.</param>
/// <param name="Columns">Dots from left to right.</param>
internal readonly record struct Lens(double Top, double Left, double Step, int Rows, int Columns)
{
    /// <summary>A lens that shows all of a region, centred.</summary>
    public static Lens Fitting(Region region, int rows, int columns)
    {
        double step = Math.Max((double)region.Height / Math.Max(1, rows), (double)region.Width / Math.Max(1, columns));
        double Margin(int dots, int pixels) => Math.Floor(((dots - (pixels / step)) / 2) + 1e-9) * step;
        return new(region.Top - Margin(rows, region.Height), region.Left - Margin(columns, region.Width), step, rows, columns);
    }

    /// <summary>The pixels under a dot: at least one, perhaps outside the movie.</summary>
    public Region Under(int row, int column)
    {
        int top = Edge(Top, row);
        int left = Edge(Left, column);
        return new Region(top, left, Math.Max(1, Edge(Top, row + 1) - top), Math.Max(1, Edge(Left, column + 1) - left));
    }

    /// <summary>The dots that show a pixel: at least one, perhaps outside the lens.</summary>
    public Region Over(int y, int x)
    {
        var (top, rows) = Dots(Top, y);
        var (left, columns) = Dots(Left, x);
        return new Region(top, left, rows, columns);
    }

    private int Edge(double origin, int dot) => (int)Math.Floor(origin + (dot * Step) + 1e-6);

    // The inverse of Edge: the last dot that starts before the next pixel, and those before it that start in this one.
    private (int First, int Count) Dots(double origin, int pixel)
    {
        int end = (int)Math.Ceiling((pixel + 1 - origin - 1e-6) / Step);
        int first = Math.Min(end - 1, (int)Math.Ceiling((pixel - origin - 1e-6) / Step));
        return (first, end - first);
    }
}
