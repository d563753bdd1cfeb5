namespace AstroBeats.Host.Tui;

/// <summary>Every key, starting with those of the page that the user came from, and the warnings about the open movie.</summary>
internal sealed class HelpPage(Screen screen) : Page(screen)
{
    private const int ColumnWidth = 76;
    private const int KeyWidth = 11;

    private int first;

    public override string Title => "Help";

    public override IEnumerable<Binding> Bindings => [Binding.Scrolling("scroll", "scroll", by => first += by)];

    public override void Enter() => first = 0;

    public override void Draw(Surface surface)
    {
        List<Action<Surface>> lines = [];
        void Section(string title, IEnumerable<(string Key, Ink Ink, string Text)> entries)
        {
            lines.Add(line => line.Heading(title));
            foreach (var (key, ink, text) in entries)
            {
                List<string> parts = Surface.Wrap(text, Math.Min(surface.Width, ColumnWidth) - KeyWidth);
                lines.AddRange(parts.Select((part, index) => (Action<Surface>)(line =>
                {
                    line.Write(1, 0, index == 0 ? key : "", ink);
                    line.Write(KeyWidth, 0, part);
                })));
            }

            lines.Add(_ => { });
        }

        void Keys(string title, IEnumerable<Binding> bindings) =>
            Section(title, bindings.Select(binding => (binding.Label, Theme.Key, binding.Help)));
        if (Session.Warnings.Any())
        {
            Section("Warnings", Session.Warnings.Select(warning => ("!", Theme.Caution, warning)));
        }

        Keys(Screen.BeforeHelp.Title, Screen.BeforeHelp.Bindings);
        Keys("Everywhere (^ is Ctrl)", [.. Screen.LetterKeys, .. Screen.ControlKeys]);
        foreach (Page page in Screen.Pages.Where(page => page != this && page != Screen.BeforeHelp))
        {
            Keys(page.Title, page.Bindings);
        }

        IEnumerable<(string, Ink, string)> verdicts =
            from verdict in Enum.GetValues<Verdict>()
            let look = Theme.Of(verdict)
            select ($"{look.Sign} {look.Mark.Letter}", look.Ink, verdict.ToString().ToLowerInvariant());
        Section(
            "Marks: in the table, and in a picture without colour",
            [.. verdicts, ("  #", Theme.Caution, "selected"), ("  A", Theme.Caution, "an action potential, on the timeline")]);

        int columns = Math.Max(1, (surface.Width + 2) / (ColumnWidth + 2));
        int height = Math.Max(1, surface.Height);
        first = Math.Clamp(first, 0, Math.Max(0, lines.Count - (columns * height)));
        foreach (var (index, draw) in lines.Skip(first).Take(columns * height).Index())
        {
            draw(surface.Part(index / height * (ColumnWidth + 2), index % height, ColumnWidth, 1));
        }
    }
}
