namespace AstroBeats.Host.Tui;

/// <summary>A C# prompt with the present result and pipeline in scope.</summary>
internal sealed class PromptPage : Page
{
    private const string Introduction = """
        Type C#. Result, Events and Pipeline are the present ones, and variables last from line to line. For example:

          Events.Count(e => e.Peak.Frame < 100)
          Events.MaxBy(e => e["strength_sigma"])
          Pipeline.Get<Dbscan>().Threshold = 5

        """;

    private int stepsBack;
    private int scrolled;

    public PromptPage(Screen screen)
        : base(screen) => Line = new Question("C#>", Session.Transcript.Evaluate);

    public Question Line { get; }

    public override string Title => "C#";

    public override bool TakesText => true;

    public override IEnumerable<Binding> Bindings =>
    [
        Binding.One("Enter", "evaluate", "evaluate the line", () =>
        {
            if (Line.Text.Trim().Length > 0)
            {
                Line.Submit();
                Line.Text = "";
                stepsBack = 0;
                scrolled = 0;
            }
        }),
        Binding.Pair("↑↓", "history", "recall earlier lines", "CursorUp CursorDown", by =>
        {
            List<string> history = Session.Transcript.History;
            stepsBack = Math.Clamp(stepsBack - by, 0, history.Count);
            Line.Text = stepsBack == 0 ? "" : history[^stepsBack];
        }),
        Binding.Pair("PgUp PgDn", "scroll", "scroll the answers", "PageUp PageDown", by => scrolled -= 10 * by),
    ];

    public override void Draw(Surface surface)
    {
        List<(string Text, Ink Ink)> lines =
        [
            .. Session.Transcript.Lines
                .Select(line => line.IsInput ? ($"C#> {line.Text}", Theme.Accent)
                    : (line.Text, line.Text.StartsWith("error:", StringComparison.Ordinal) ? Theme.Bad : Theme.Plain))
                .Prepend((Introduction, Theme.Faint))
                .TakeLast(surface.Height + Math.Max(0, scrolled))
                .SelectMany(line => Surface.Wrap(line.Item1, surface.Width).Select(part => (part, line.Item2))),
        ];
        scrolled = Math.Clamp(scrolled, 0, Math.Max(0, lines.Count - surface.Height));
        foreach (var (row, (text, ink)) in lines.SkipLast(scrolled).TakeLast(surface.Height).Index())
        {
            surface.Write(0, row, text, ink);
        }
    }
}
