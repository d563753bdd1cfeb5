using System.Globalization;
using System.Text;

namespace AstroBeats.Reports;

/// <summary>An SVG plot. Positions are in the axes' units, colours are CSS, and points that are not finite are left out.</summary>
internal sealed class Plot(Axis x, Axis y, int width = 360, int height = 220)
{
    /// <summary>Colours that follow the page's light or dark theme.</summary>
    public const string Accent = "var(--accent)", Ink = "var(--ink)", Faint = "var(--faint)";

    private const int Left = 52, Right = 14, Top = 10, Bottom = 40;

    private readonly StringBuilder marks = new();

    public Plot Line(ReadOnlySpan<double> xs, ReadOnlySpan<double> ys, string colour = Accent, double thickness = 2) =>
        Path(Steps(xs, ys, dots: false), $"fill:none;stroke:{colour};stroke-width:{Short(thickness)}");

    /// <summary>All the dots are one element, so that thousands stay quick.</summary>
    public Plot Dots(ReadOnlySpan<double> xs, ReadOnlySpan<double> ys, string colour = Accent, double radius = 3, double opacity = 1) =>
        Path(Steps(xs, ys, dots: true), $"stroke:{colour};stroke-width:{Short(2 * radius)};stroke-opacity:{Short(opacity)}");

    /// <summary>A filled rectangle between two corners, with a tooltip.</summary>
    public Plot Rectangle(double x0, double y0, double x1, double y1, string colour = Accent, double opacity = 1, string tooltip = "") =>
        double.IsFinite(X(x0) + X(x1) + Y(y0) + Y(y1))
            ? Path($"M{Short(X(x0))} {Short(Y(y0))}H{Short(X(x1))}V{Short(Y(y1))}H{Short(X(x0))}z",
                $"fill:{colour};fill-opacity:{Short(opacity)}", tooltip)
            : this;

    /// <summary>Text centred above a point.</summary>
    public Plot Text(double atX, double atY, string text)
    {
        marks.Append(Label(X(atX), Y(atY) - 4, "middle", text));
        return this;
    }

    /// <summary>The plot's area and ranges are also given as attributes, for a script that adds to it.</summary>
    public string ToSvg(string? id = null)
    {
        var svg = new StringBuilder();
        svg.Append(CultureInfo.InvariantCulture,
            $"<svg class=\"plot\"{(id is null ? "" : $" id=\"{id}\"")} viewBox=\"0 0 {width} {height}\" role=\"img\"");
        svg.Append(CultureInfo.InvariantCulture, $" aria-label=\"{Html.Escape($"{y.Label} against {x.Label}")}\"");
        svg.Append(CultureInfo.InvariantCulture,
            $" data-x=\"{x.Start} {x.End} {Left} {width - Right}\" data-y=\"{y.Start} {y.End} {height - Bottom} {Top}\">");
        foreach (Tick tick in y.Ticks)
        {
            svg.Append(CultureInfo.InvariantCulture, $"<path class=\"rule\" d=\"M{Left} {Short(Y(tick.Value))}H{width - Right}\"/>");
            svg.Append(Label(Left - 7, Y(tick.Value) + 4, "end", tick.Text));
        }

        foreach (Tick tick in x.Ticks)
        {
            svg.Append(CultureInfo.InvariantCulture, $"<path class=\"axis\" d=\"M{Short(X(tick.Value))} {height - Bottom}v4\"/>");
            svg.Append(Label(X(tick.Value), height - Bottom + 17, "middle", tick.Text));
        }

        svg.Append(CultureInfo.InvariantCulture, $"<path class=\"axis\" d=\"M{Left} {height - Bottom}H{width - Right}\"/>");
        svg.Append(Label((Left + width - Right) / 2.0, height - 5, "middle", x.Label));
        svg.Append("<g transform=\"rotate(-90)\">").Append(Label((Bottom - Top - height) / 2.0, 11, "middle", y.Label)).Append("</g>");
        return svg.Append(marks).Append("</svg>").ToString();
    }

    private static string Short(double value) => Math.Round(value, 2).ToString(CultureInfo.InvariantCulture);

    private static string Label(double left, double top, string anchor, string text) =>
        $"<text x=\"{Short(left)}\" y=\"{Short(top)}\" text-anchor=\"{anchor}\">{Html.Escape(text)}</text>";

    private double X(double value) => Left + (x.Fraction(value) * (width - Left - Right));

    private double Y(double value) => height - Bottom - (y.Fraction(value) * (height - Top - Bottom));

    private string Steps(ReadOnlySpan<double> xs, ReadOnlySpan<double> ys, bool dots)
    {
        var steps = new StringBuilder();
        bool joined = false;
        for (int i = 0; i < xs.Length; i++)
        {
            bool finite = double.IsFinite(X(xs[i]) + Y(ys[i]));
            steps.Append(finite ? $"{(joined ? "L" : "M")}{Short(X(xs[i]))} {Short(Y(ys[i]))}{(dots ? "h0" : "")}" : "");
            joined = finite && !dots;
        }

        return steps.ToString();
    }

    private Plot Path(string steps, string style, string tooltip = "")
    {
        marks.Append("<path d=\"").Append(steps).Append("\" style=\"").Append(Html.Escape(style))
            .Append(tooltip.Length > 0 ? $"\"><title>{Html.Escape(tooltip)}</title></path>" : "\"/>");
        return this;
    }
}
