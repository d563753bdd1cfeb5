using System.Text;

namespace AstroBeats.Reports;

/// <summary>One self-contained HTML file. Its content policy forbids every request, so it can only ever work offline.</summary>
/// <param name="title">Plain text.</param>
/// <param name="subtitle">Plain text.</param>
internal sealed class Page(string title, string subtitle)
{
    private const string Generator = "<meta name=\"generator\" content=\"AstroBeats\">";

    private readonly StringBuilder links = new();
    private readonly StringBuilder body = new();

    /// <summary>A style sheet or script embedded in this library, by file name.</summary>
    public static string Asset(string name)
    {
        using var reader = new StreamReader(typeof(Page).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }

    /// <summary>Whether a file is a page of ours, which a new one may replace.</summary>
    public static bool IsOurs(string path)
    {
        using var file = new InputFile(path);
        return Encoding.UTF8.GetString(file.Header()).Contains(Generator, StringComparison.Ordinal);
    }

    public Page Add(string html)
    {
        body.Append(html).Append('\n');
        return this;
    }

    /// <summary>Adds a section, with a link to it at the top of the page.</summary>
    public Page Section(string heading, params IEnumerable<string> html)
    {
        string id = string.Concat(
            heading.Select(letter => char.IsAsciiLetterOrDigit(letter) ? char.ToLowerInvariant(letter) : '-'));
        links.Append("<a href=\"#").Append(id).Append("\">").Append(Html.Escape(heading)).Append("</a>");
        return Add($"<section id=\"{id}\"><h2>{Html.Escape(heading)}</h2>\n{string.Join('\n', html)}</section>");
    }

    public void Write(Stream stream)
    {
        using var text = new StreamWriter(stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true);
        text.Write($"""
            <!DOCTYPE html>
            <html lang="en"><head><meta charset="utf-8">
            {Generator}
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy"
            content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
            <title>{Html.Escape(title)} · AstroBeats</title>
            <style>{Asset("page.css")}</style></head>
            <body><header><div class="top"><span class="brand">AstroBeats</span><nav>{links}</nav></div>
            <h1>{Html.Escape(title)}</h1><p>{Html.Escape(subtitle)}</p></header>
            <main>

            """);
        text.Write(body);
        text.Write("</main></body></html>\n");
    }
}
