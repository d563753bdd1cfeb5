using System.Text;
using static System.FormattableString;

namespace AstroBeats.Reports;

/// <summary>
/// An SVG plot. Positions are in the axes' units, colours are CSS, and points that are not finite are left out.
/// </summary>
internal sealed class Plot(Axis x, Axis y, double width = 360, double height = 220, string title = "")
{
    /// <summary>Colours that follow the page's light or dark theme.</summary>
    public const string Accent = "var(--accent)", Ink = "var(--ink)", Faint = "var(--faint)";

    private const double ColumnGap = 12;

    private readonly PlotFrame frame = new(x, y, width, height, title);
    private readonly StringBuilder marks = new();
    private double columnsWidth;

    public double Width => frame.Width + columnsWidth;

    public double Height => frame.Height;

    public Plot Line(
        ReadOnlySpan<double> xs, ReadOnlySpan<double> ys, string colour = Accent, double thickness = 2, bool isDashed = false) =>
        Path(Steps(xs, ys), Stroke(colour, thickness) + (isDashed ? ";stroke-dasharray:3 3" : ""));

    /// <summary>All the dots are one element, so that thousands stay quick.</summary>
    public Plot Dots(
        ReadOnlySpan<double> xs, ReadOnlySpan<double> ys, string colour = Accent, double radius = 3, double opacity = 1)
    {
        var steps = new StringBuilder();
        for (int i = 0; i < xs.Length; i++)
        {
            steps.Append(IsFinite(xs[i], ys[i]) ? Svg.OutlineOf(MarkerShape.Circle, frame.X(xs[i]), frame.Y(ys[i]), radius) : "");
        }

        return Path(steps.ToString(), Fill(colour, opacity));
    }

    public Plot Mark(double atX, double atY, Marker marker, string tooltip = "") =>
        IsFinite(atX, atY) ? Add(Svg.Mark(frame.X(atX), frame.Y(atY), marker, tooltip)) : this;

    /// <summary>An upright stroke between two heights at each position, all as one element.</summary>
    public Plot Strokes(IEnumerable<double> xs, double y0, double y1, string colour, double thickness = 1) => Path(
        string.Concat(xs.Select(position => $"M{At(position, y0)}V{Svg.Number(frame.Y(y1))}")),
        Stroke(colour, thickness));

    /// <summary>A filled rectangle between two corners, with a tooltip.</summary>
    public Plot Rectangle(
        double x0, double y0, double x1, double y1, string colour = Accent, double opacity = 1, string tooltip = "")
    {
        string steps = $"M{At(x0, y0)}H{Svg.Number(frame.X(x1))}V{Svg.Number(frame.Y(y1))}H{Svg.Number(frame.X(x0))}z";
        return IsFinite(x0, y0) && IsFinite(x1, y1) ? Path(steps, Fill(colour, opacity), tooltip) : this;
    }

    /// <summary>The pale area between two lines.</summary>
    public Plot Band(double[] xs, double[] lows, double[] highs, string colour)
    {
        int[] known = [.. Enumerable.Range(0, xs.Length).Where(i => IsFinite(xs[i], lows[i] + highs[i]))];
        IEnumerable<string> corners =
            known.Select(i => At(xs[i], lows[i])).Concat(known.Reverse().Select(i => At(xs[i], highs[i])));
        return known.Length > 1 ? Path($"M{string.Join('L', corners)}z", Fill(colour, 0.18)) : this;
    }

    /// <summary>Text above a point, centred on it unless the anchor is "start" or "end".</summary>
    public Plot Text(double atX, double atY, string text, string anchor = "middle") =>
        Add(Svg.Text(frame.X(atX), frame.Y(atY) - Svg.HalfLetter, text, anchor));

    /// <summary>A short label for each marker, at the corner that is furthest from the other markers and labels.</summary>
    public Plot Callouts(IReadOnlyList<(double X, double Y, string Text)> points)
    {
        List<(double X, double Y)> taken = [.. points.Select(point => (frame.X(point.X), frame.Y(point.Y)))];
        foreach (var (index, point) in points.Index().Where(point => point.Item.Text.Length > 0))
        {
            var (left, top) = taken[index];
            double across = Svg.HalfLetter + (Svg.WidthOf(point.Text) / 2);
            double up = 2 * Svg.HalfLetter;
            (double X, double Y)[] corners =
                [(left + across, top - up), (left - across, top - up), (left + across, top + up), (left - across, top + up)];
            double Room((double X, double Y) corner) => taken.Where((_, other) => other != index)
                .Select(other => double.Hypot(other.X - corner.X, other.Y - corner.Y)).Append(across + up).Min();
            taken.Add(corners.MaxBy(Room));
            Add(Svg.Text(taken[^1].X, taken[^1].Y + Svg.HalfLetter, point.Text));
        }

        return this;
    }

    /// <summary>
    /// A column of text to the right of the plot and of any earlier column, with its heading above the plot's top.
    /// </summary>
    public Plot Column(string heading, IReadOnlyList<Tick> cells)
    {
        double left = frame.Right + ColumnGap + columnsWidth;
        Add(Svg.Text(left, frame.Top, heading, "start"));
        foreach (Tick cell in cells)
        {
            Add(Svg.Text(left, frame.Y(cell.Value) + Svg.HalfLetter, cell.Text, "start"));
        }

        columnsWidth += cells.Select(cell => cell.Text).Append(heading).Max(Svg.WidthOf) + ColumnGap;
        return this;
    }

    /// <summary>A picture, given as a data URI, between its top left and bottom right corners.</summary>
    public Plot Image(string uri, double x0, double y0, double x1, double y1)
    {
        string place = $"x=\"{Svg.Number(frame.X(x0))}\" y=\"{Svg.Number(frame.Y(y0))}\"";
        string size = $"width=\"{Svg.Number(frame.X(x1) - frame.X(x0))}\" height=\"{Svg.Number(frame.Y(y1) - frame.Y(y0))}\"";
        return Add($"<image {place} {size} preserveAspectRatio=\"none\" xlink:href=\"{uri}\"/>");
    }

    /// <summary>For a page. The plot's area and ranges are also given as attributes, for a script that adds to it.</summary>
    public string ToSvg(string? id = null) =>
        $"<svg class=\"plot\"{(id is null ? "" : $" id=\"{id}\"")} viewBox=\"0 0 {Svg.Number(Width)} {Svg.Number(Height)}\""
        + $" role=\"img\" aria-label=\"{Svg.Escape($"{y.Label} against {x.Label}")}\""
        + Invariant($" data-x=\"{x.Start} {x.End} {frame.Left} {frame.Right}\"")
        + Invariant($" data-y=\"{y.Start} {y.End} {frame.Bottom} {frame.Top}\">")
        + $"{frame.ForPage()}{marks}</svg>";

    /// <summary>For a <see cref="Figure"/>, which has no style sheet: the theme's colours become fixed ones.</summary>
    public string ToPrint() => new StringBuilder().Append(marks)
        .Replace(Accent, Palette.Blue).Replace(Ink, Palette.Black).Replace(Faint, Palette.Grey)
        .Append(frame.ForPrint()).ToString();

    private static string Stroke(string colour, double thickness) =>
        $"fill:none;stroke:{colour};stroke-width:{Svg.Number(thickness)}";

    private static string Fill(string colour, double opacity) => $"fill:{colour};fill-opacity:{Svg.Number(opacity)}";

    private bool IsFinite(double atX, double atY) => double.IsFinite(frame.X(atX) + frame.Y(atY));

    private string At(double atX, double atY) => $"{Svg.Number(frame.X(atX))} {Svg.Number(frame.Y(atY))}";

    private string Steps(ReadOnlySpan<double> xs, ReadOnlySpan<double> ys)
    {
        var steps = new StringBuilder();
        bool isJoined = false;
        for (int i = 0; i < xs.Length; i++)
        {
            bool isFinite = IsFinite(xs[i], ys[i]);
            if (isFinite)
            {
                steps.Append(isJoined ? 'L' : 'M').Append(At(xs[i], ys[i]));
            }

            isJoined = isFinite;
        }

        return steps.ToString();
    }

    private Plot Path(string steps, string style, string tooltip = "") =>
        steps.Length > 0 ? Add(Svg.Path(steps, style, tooltip)) : this;

    private Plot Add(string element)
    {
        marks.Append(element);
        return this;
    }
}
