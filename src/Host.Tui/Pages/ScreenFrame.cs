namespace AstroBeats.Host.Tui;

/// <summary>Draws what surrounds every page: the tabs above it, and the status line, any question and the keys below.</summary>
internal static class ScreenFrame
{
    /// <summary>The status line and two lines of keys.</summary>
    public const int FootRows = 3;

    public const int LeastWidth = 60;
    public const int LeastHeight = 16;

    private const int MostChoices = 10;
    private const int MostMessageRows = 6;
    private const int BarWidth = 12;

    public static void Draw(Surface surface, Screen screen)
    {
        surface.Clear();
        if (surface.Width < LeastWidth || surface.Height < LeastHeight)
        {
            surface.Paragraph(0, $"Make the terminal at least {LeastWidth}×{LeastHeight}. Ctrl+Q quits.");
            return;
        }

        DrawTabs(surface.Rows(0, 1), screen);
        int bottom = surface.Height - FootRows;
        screen.Page.Draw(surface.Rows(1, bottom - (screen.Page == screen.Prompt ? 2 : 1)));
        KeyHints.Draw(surface.Below(bottom + 1), screen);
        if (screen.Field is { } field)
        {
            surface.Write(0, bottom, field.Label, Theme.Key);
        }
        else
        {
            bottom++;
        }

        bottom = DrawStatus(surface.Rows(0, bottom), screen);
        if (screen.Question is { } question)
        {
            DrawChoices(surface.Rows(1, bottom - 1), question);
        }
    }

    private static void DrawTabs(Surface row, Screen screen)
    {
        int column = 0;
        foreach (var (index, page) in screen.Pages.Index())
        {
            bool isShown = page == screen.Page;
            int start = column;
            column = row.Write(column, 0, page == screen.Help ? " ?" : $" {index + 1}", isShown ? Theme.Selected : Theme.Key);
            column = row.Write(column, 0, $" {page.Title} ", isShown ? Theme.Selected : null);
            row.Part(start, 0, column - start, 1).OnClick((_, _) => screen.Show(page));
        }

        row.Part(column + 1, 0, row.Width - column - 1, 1).WriteRight(0, screen.Session.Document?.Name ?? "", Theme.Strong);
    }

    // Draws on the last rows, over the page if a message needs more than one, and returns the first row used.
    private static int DrawStatus(Surface surface, Screen screen)
    {
        Session session = screen.Session;
        if (session.Status is { } status
            && (status.Tone != Tone.Plain || session.Jobs.Activity is null or Session.Saving or Session.Measuring))
        {
            int rows = status.Tone == Tone.Plain ? 1 : Math.Min(MostMessageRows, Surface.Wrap(status.Text, surface.Width).Count);
            Surface area = surface.Below(surface.Height - rows);
            area.Clear();
            Ink ink = status.Tone switch { Tone.Error => Theme.Bad, Tone.Warning => Theme.Caution, _ => Theme.Strong };
            _ = rows == 1 ? area.Write(0, 0, status.Text, ink) : area.Paragraph(0, status.Text, ink);
            return surface.Height - rows;
        }

        if (screen.Question is not null)
        {
            return surface.Height;
        }

        Surface line = surface.Below(surface.Height - 1);
        if (session.Jobs.Activity is { } activity)
        {
            DrawProgress(line, session.Jobs, activity);
        }
        else if (session.Findings is { } findings)
        {
            int warnings = session.Warnings.Count();
            string counts = $"{Numbers.Events(findings.Result)}, "
                + Numbers.Count(findings.Result.ActionPotentials.Count, "action potential");
            int end = line.Write(0, 0, $"{counts}{(findings.IsWritten ? "" : ", not written")}  ", Theme.Faint);
            end = line.Write(end, 0, session.IsStale ? "From an earlier pipeline  " : "", Theme.Bad);
            end = line.Write(end, 0, warnings > 0 ? $"! {Numbers.Count(warnings, "warning")} in the help  " : "", Theme.Caution);
            line.Part(end - 1, 0, line.Width, 1).Heading("");
        }
        else
        {
            line.Write(0, 0, session.RunProblem ?? "", Theme.Bad);
        }

        return surface.Height - 1;
    }

    private static void DrawProgress(Surface line, Jobs jobs, string activity)
    {
        if (jobs.IsStopping)
        {
            line.Write(0, 0, "Stopping… Press Ctrl+C again if it does not.", Theme.Caution);
            return;
        }

        int end = line.Write(0, 0, $"{activity}… ", Theme.Key);
        if (jobs.Progress is { } progress)
        {
            int done = (int)Math.Clamp(BarWidth * (progress.Index + progress.Fraction) / progress.Count, 0, BarWidth);
            end = line.Write(end, 0, new string('█', done) + new string('░', BarWidth - done), Theme.Accent);
            line.Write(end + 1, 0, $"{progress.Index + 1}/{progress.Count} {progress.Stage} {(int)(100 * progress.Fraction)}%");
        }

        line.WriteRight(0, activity == Session.Saving ? "" : " ^C cancels", Theme.Faint);
    }

    private static void DrawChoices(Surface above, Question question)
    {
        List<Choice> choices = question.Choices;
        int helpRows = question.Help.Length == 0 ? 0 : Surface.Wrap(question.Help, above.Width).Count;
        int rows = Math.Min(Math.Min(MostChoices, above.Height - 2), choices.Count) + helpRows;
        if (rows > 0)
        {
            Surface panel = above.Below(above.Height - rows - 1);
            panel.Clear();
            panel = panel.Heading(choices.Count > MostChoices ? $"{question.Index + 1} of {choices.Count}" : "");
            panel.Paragraph(0, question.Help, Theme.Faint);
            int width = Math.Min(panel.Width * 3 / 4, choices.Select(choice => choice.Label.Length).DefaultIfEmpty().Max()) + 3;
            panel.Below(helpRows)
                .List(
                    choices.Count,
                    question.Index,
                    (row, index) =>
                    {
                        Ink? ink = index == question.Index ? Theme.Selected : null;
                        row.Clear(ink);
                        row.Write(
                            Math.Max(width, row.Write(1, 0, choices[index].Label, ink) + 2),
                            0,
                            choices[index].Note,
                            ink ?? Theme.Faint);
                    },
                    question.Select);
        }
    }
}
