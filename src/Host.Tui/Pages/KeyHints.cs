namespace AstroBeats.Host.Tui;

/// <summary>The two rows of keys at the foot of the screen: as many as fit, with help and quit always in the corner.</summary>
internal static class KeyHints
{
    private const int Gap = 2;

    public static void Draw(Surface surface, Screen screen)
    {
        Hint quit = new("^Q", "quit");
        Hint help = new(screen.Page.TakesText ? "F1" : "?", "help");
        int corner = surface.Width - quit.Width;
        quit.Draw(surface, corner, 1);
        if (screen.Question is null)
        {
            corner -= help.Width + Gap;
            help.Draw(surface, corner, 1);
        }

        int column = 0;
        int row = 0;
        foreach (Hint hint in HintsOf(screen))
        {
            if (row == 0 && column + hint.Width > surface.Width)
            {
                row = 1;
                column = 0;
            }

            if (row == 0 || column + hint.Width + Gap <= corner)
            {
                hint.Draw(surface, column, row);
                column += hint.Width + Gap;
            }
        }
    }

    private static IEnumerable<Hint> HintsOf(Screen screen)
    {
        bool canOnlyOpen = screen is { Session.Document: null, Question: null, Page: MoviePage or EventsPage };
        return screen.Bindings.DistinctBy(binding => binding.Label)
            .Where(binding => canOnlyOpen ? binding.Label == "^O" : binding.Hint.Length > 0)
            .Select(binding => new Hint(binding.Label, binding.Hint));
    }

    private sealed record Hint(string Keys, string Meaning)
    {
        public int Width => Keys.Length + 1 + Meaning.Length;

        public void Draw(Surface surface, int column, int row) =>
            surface.Write(surface.Write(column, row, Keys, Theme.Key) + 1, row, Meaning);
    }
}
