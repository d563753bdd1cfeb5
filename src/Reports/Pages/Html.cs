using System.Globalization;
using System.Text;
using AstroBeats.Formats;

namespace AstroBeats.Reports;

/// <summary>Pieces of a page. Every parameter is plain text, and is escaped, unless its name ends in Html.</summary>
internal static class Html
{
    public static string Escape(string text) => System.Net.WebUtility.HtmlEncode(text);

    /// <summary>Three significant digits, whole numbers in full, and a dash for NaN.</summary>
    public static string Number(double value) =>
        !double.IsFinite(value) ? "–"
        : Math.Abs(value) is >= 1e9 or (> 0 and < 1e-4) ? value.ToString("0.##e0", CultureInfo.InvariantCulture)
        : (value + 0).ToString(Math.Abs(value) >= 999 ? "N0" : "G3", CultureInfo.InvariantCulture);

    /// <summary>"1 event", "2 events".</summary>
    public static string Count(int count, string noun) => $"{Number(count)} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>A colour given as 0xRRGGBB.</summary>
    public static string Colour(int rgb) => "#" + rgb.ToString("x6", CultureInfo.InvariantCulture);

    public static string Paragraph(string text) => $"<p>{Escape(text)}</p>";

    public static string Note(string text) => $"<p class=\"note\">{Escape(text)}</p>";

    /// <summary>A box of warnings; nothing when there are none.</summary>
    public static string Warnings(IReadOnlyCollection<string> warnings) =>
        warnings.Count == 0
            ? ""
            : $"<ul class=\"warnings\">{string.Concat(warnings.Select(warning => $"<li>{Escape(warning)}</li>"))}</ul>";

    /// <summary>A large figure with its label, for a <see cref="Tiles"/> row.</summary>
    public static string Tile(string value, string label) =>
        $"<div class=\"tile\"><b>{Escape(value)}</b><span>{Escape(label)}</span></div>";

    public static string Tiles(IEnumerable<string> tilesHtml) => $"<div class=\"tiles\">{string.Concat(tilesHtml)}</div>";

    /// <summary>A titled card, for a <see cref="Grid"/>.</summary>
    public static string Figure(string title, string contentHtml, string note = "") =>
        $"<figure class=\"card\"><figcaption>{Escape(title)}</figcaption>" +
        $"{contentHtml}{(note.Length > 0 ? Note(note) : "")}</figure>";

    public static string Grid(IEnumerable<string> figuresHtml) => $"<div class=\"grid\">{string.Concat(figuresHtml)}</div>";

    /// <summary>An entry of a legend.</summary>
    public static string Key(string label, string colour) =>
        $"<span class=\"key\"><i style=\"background:{Escape(colour)}\"></i>{Escape(label)}</span>";

    /// <summary>A table whose columns of numbers are aligned to the right.</summary>
    public static string Table(Table table)
    {
        List<object?[]> rows = [.. table.Rows];
        string Open(string tag, int column) =>
            rows.Exists(row => column < row.Length && row[column] is string { Length: > 0 })
                ? $"<{tag} class=\"text\">"
                : $"<{tag}>";
        string[] opens = [.. table.Columns.Select((_, column) => Open("td", column))];
        var html = new StringBuilder("<div class=\"scroll\"><table><thead><tr>");
        html.AppendJoin("", table.Columns.Select((name, column) => $"{Open("th", column)}{Escape(name)}</th>"))
            .Append("</tr></thead><tbody>");
        foreach (object?[] row in rows)
        {
            html.Append("<tr>")
                .AppendJoin("", row.Select((cell, column) => $"{opens[column]}{Escape(Text(cell))}</td>"))
                .Append("</tr>");
        }

        return html.Append("</tbody></table></div>").ToString();
    }

    private static string Text(object? cell) => cell is double or float or int or long
        ? Number(Convert.ToDouble(cell, CultureInfo.InvariantCulture))
        : Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "";
}
