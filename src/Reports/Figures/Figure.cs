using System.Text;
using AstroBeats.Formats;

namespace AstroBeats.Reports;

/// <summary>An entry of a figure's legend.</summary>
internal sealed record LegendKey(string Label, Marker Marker);

/// <summary>A figure for a paper: panels and a legend on white, with the numbers that it shows.</summary>
/// <param name="Name">Its files' name, without an extension.</param>
/// <param name="Title">What it shows.</param>
/// <param name="Panels">From left to right, in rows that fit the width of a page.</param>
/// <param name="Numbers">Everything that is drawn.</param>
internal sealed record Figure(string Name, string Title, IReadOnlyList<Plot> Panels, Table Numbers)
{
    private const double UnitsPerMillimetre = 4;
    private const double PageWidth = 180 * UnitsPerMillimetre;
    private const double Border = 6;
    private const double LineHeight = 17;
    private const double KeyIndent = 20;
    private const double KeyGap = 12;
    private const int LongestName = 80;

    public IReadOnlyList<LegendKey> Legend { get; init; } = [];

    /// <summary>What a journal's legend would say. It is not drawn.</summary>
    public string Caption { get; init; } = "";

    /// <summary>A user's text as part of a file's name on any system.</summary>
    public static string Slug(string text) =>
        string.Concat(
            text.EnumerateRunes().Take(LongestName / 2).Select(c => Rune.IsLetterOrDigit(c) || c.Value == '-' ? $"{c}" : "_"));

    /// <summary>The figure as an element, which is also a whole file.</summary>
    public string ToSvg()
    {
        var content = new StringBuilder();
        var (width, bottom) = AddPanels(content);
        width = Math.Max(width, Legend.Select(WidthOf).DefaultIfEmpty().Max()) + (2 * Border);
        double height = AddLegend(content, width, bottom) + Border;
        string size =
            $"width=\"{Svg.Number(width / UnitsPerMillimetre)}mm\" height=\"{Svg.Number(height / UnitsPerMillimetre)}mm\"";
        return $"""
            <svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" role="img" {size}
             viewBox="0 0 {Svg.Number(width)} {Svg.Number(height)}" stroke-linejoin="round"
             font-family="Arial, Helvetica, sans-serif" font-size="{Svg.Number(Svg.FontSize)}">
            <title>{Svg.Escape(Title)}</title><desc>{Svg.Escape(Caption)}</desc>
            <rect width="{Svg.Number(width)}" height="{Svg.Number(height)}" fill="#fff"/>
            {content}</svg>

            """;
    }

    public void WriteSvg(Stream stream) => stream.Write(Encoding.UTF8.GetBytes(ToSvg()));

    private static double WidthOf(LegendKey key) => KeyIndent + Svg.WidthOf(key.Label) + KeyGap;

    private (double Width, double Bottom) AddPanels(StringBuilder content)
    {
        double left = 0;
        double top = Border;
        double bottom = top;
        double width = 0;
        foreach (Plot panel in Panels)
        {
            if (left > 0 && left + panel.Width > PageWidth)
            {
                left = 0;
                top = bottom + Border;
            }

            content.Append(Svg.Moved(Border + left, top, panel.ToPrint())).Append('\n');
            left += panel.Width;
            width = Math.Max(width, left);
            bottom = Math.Max(bottom, top + panel.Height);
        }

        return (width, bottom);
    }

    // Fills lines with keys and centres each. Returns where the last one ends.
    private double AddLegend(StringBuilder content, double width, double top)
    {
        var waiting = new Queue<LegendKey>(Legend);
        while (waiting.Count > 0)
        {
            var line = new StringBuilder();
            double used = 0;
            while (waiting.TryPeek(out LegendKey? key) && (used == 0 || used + WidthOf(key) <= width))
            {
                line.Append(Svg.Mark(used + (KeyIndent / 2), 0, key.Marker));
                line.Append(Svg.Text(used + KeyIndent, Svg.HalfLetter, key.Label, "start"));
                used += WidthOf(waiting.Dequeue());
            }

            content.Append(Svg.Moved((width - used) / 2, top + (LineHeight / 2), line.ToString())).Append('\n');
            top += LineHeight;
        }

        return top;
    }
}
