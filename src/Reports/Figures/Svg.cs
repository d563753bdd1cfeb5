using System.Globalization;
using System.Xml;

namespace AstroBeats.Reports;

/// <summary>The outline of a marker.</summary>
internal enum MarkerShape
{
    Circle,
    Square,
    TriangleUp,
    Diamond,
    TriangleDown,
    Cross,

    /// <summary>A short level stroke, which stands for a line in a legend.</summary>
    Dash,
}

/// <summary>How a point is drawn.</summary>
internal sealed record Marker(string Colour, MarkerShape Shape = MarkerShape.Circle, double Radius = 3, bool IsHollow = false);

/// <summary>Pieces of SVG that any drawing program can edit: plain shapes, and text that stays text.</summary>
internal static class Svg
{
    /// <summary>In a figure's units, of which four make a millimetre: about 8 points.</summary>
    public const double FontSize = 11.5;

    /// <summary>From the middle of a line of text down to its baseline.</summary>
    public const double HalfLetter = 4;

    public static string Number(double value) => (Math.Round(value, 2) + 0).ToString(CultureInfo.InvariantCulture);

    /// <summary>
    /// Text for an element or attribute. A control character would make the file unreadable, and becomes a space.
    /// </summary>
    public static string Escape(string text) =>
        Html.Escape(string.Concat(text.Select(c => XmlConvert.IsXmlChar(c) || char.IsSurrogate(c) ? c : ' ')));

    /// <summary>About how wide a text is, erring on the wide side.</summary>
    public static double WidthOf(string text) => FontSize * text.Sum(c => c switch
    {
        ' ' or '.' or ',' or 'i' or 'l' or 'j' or 't' or 'f' or 'r' or '(' or ')' or '/' or '-' => 0.33,
        'm' or 'w' or 'M' or 'W' or '%' => 0.9,
        >= '\u2e80' => 1,
        _ => char.IsUpper(c) ? 0.73 : 0.57,
    });

    /// <param name="x">Of the anchor.</param>
    /// <param name="y">Of the baseline.</param>
    /// <param name="text">Plain text.</param>
    /// <param name="anchor">start, middle or end.</param>
    /// <param name="isBold">For a title.</param>
    public static string Text(double x, double y, string text, string anchor = "middle", bool isBold = false) => text.Length == 0
        ? ""
        : $"<text x=\"{Number(x)}\" y=\"{Number(y)}\" text-anchor=\"{anchor}\"{(isBold ? " font-weight=\"bold\"" : "")}>"
            + $"{Escape(text)}</text>";

    public static string Path(string steps, string style, string tooltip = "") =>
        $"<path d=\"{steps}\" style=\"{Escape(style)}\""
        + (tooltip.Length > 0 ? $"><title>{Escape(tooltip)}</title></path>" : "/>");

    public static string Moved(double x, double y, string content) =>
        $"<g transform=\"translate({Number(x)} {Number(y)})\">{content}</g>";

    public static string Mark(double x, double y, Marker marker, string tooltip = "")
    {
        string style = marker switch
        {
            { Shape: MarkerShape.Dash } => $"fill:none;stroke:{marker.Colour};stroke-width:2",
            { Shape: MarkerShape.Cross } or { IsHollow: true } => $"fill:none;stroke:{marker.Colour};stroke-width:1.2",
            _ => $"fill:{marker.Colour};stroke:#fff;stroke-width:0.5",
        };
        return Path(OutlineOf(marker.Shape, x, y, marker.Radius), style, tooltip);
    }

    /// <summary>The steps of a path around a shape. The factors give each about a circle's weight on the page.</summary>
    public static string OutlineOf(MarkerShape shape, double x, double y, double radius)
    {
        string At(double right, double down) => $"{Number(x + (right * radius))} {Number(y + (down * radius))}";
        string arc = $"A{Number(radius)} {Number(radius)} 0 1 0 ";
        return shape switch
        {
            MarkerShape.Square => $"M{At(-0.9, -0.9)}L{At(0.9, -0.9)} {At(0.9, 0.9)} {At(-0.9, 0.9)}z",
            MarkerShape.TriangleUp => $"M{At(0, -1.4)}L{At(1.25, 0.8)} {At(-1.25, 0.8)}z",
            MarkerShape.TriangleDown => $"M{At(0, 1.4)}L{At(1.25, -0.8)} {At(-1.25, -0.8)}z",
            MarkerShape.Diamond => $"M{At(0, -1.3)}L{At(1.3, 0)} {At(0, 1.3)} {At(-1.3, 0)}z",
            MarkerShape.Cross => $"M{At(-0.8, -0.8)}L{At(0.8, 0.8)}M{At(0.8, -0.8)}L{At(-0.8, 0.8)}",
            MarkerShape.Dash => $"M{At(-2, 0)}L{At(2, 0)}",
            _ => $"M{At(-1, 0)}{arc}{At(1, 0)}{arc}{At(-1, 0)}z",
        };
    }
}
