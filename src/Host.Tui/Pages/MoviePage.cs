using System.Globalization;

namespace AstroBeats.Host.Tui;

/// <summary>The movie with a cursor on it, and what the run made of the spot under the cursor.</summary>
internal sealed class MoviePage(Screen screen) : Page(screen)
{
    private const int NearPixels = 3;
    private const int MostNearPixels = 16;

    private readonly MoviePicture picture = new(screen.Session);

    public override string Title => "Movie";

    public override (int First, int Count) PlayedFrames => (0, Session.Document?.Movie.Frames ?? 0);

    public override IEnumerable<Binding> Bindings =>
    [
        Binding.One("Space", "play", "play or pause", Play),
        Binding.Pair(",.", "frame", "step a frame back or forth", ", .", by => Viewer.Seek(Viewer.Frame + by)),
        Binding.Pair("<>", "", "scrub by a second; also PgUp and PgDn", "< > PageUp PageDown", by =>
            Viewer.Seek(Viewer.Frame + (by * Session.NeedDocument().Recording.Calibration.WholeFrames(Duration.Seconds(1), 2)))),
        Binding.Pair("Home End", "", "go to the first or last frame", "Home End", by => Viewer.Seek(by * int.MaxValue)),
        Binding.Pair("()", "", "play slower or faster", "( )", by => Viewer.ChangeSpeed(Math.Pow(2, by))),
        Binding.Four("←↑↓→", "cursor", "move the cursor", "CursorUp CursorDown CursorLeft CursorRight", Viewer.Move),
        Binding.Four("HJKL", "", "pan; also Shift and an arrow",
            "K J H L Shift+CursorUp Shift+CursorDown Shift+CursorLeft Shift+CursorRight", Viewer.Pan),
        Binding.Pair("+-", "zoom", "zoom in or out", "- + _ =", by => Viewer.Zoom(closer: by > 0)),
        Binding.One("0", "", "show the whole field", Viewer.ZoomToFit),
        Binding.Pair(
            "v", "layer", "show the next layer; V the one before", "V v", by => Show((Layer)(((int)Viewer.Layer + by + 4) % 4))),
        Binding.Pair("[]", "contrast", "make it darker or brighter", "[ ]", by =>
            Viewer.AdjustContrast(0, by < 0 ? 0.25f : -0.2f)),
        Binding.Pair("{}", "", "lower or raise the black level", "{ }", by => Viewer.AdjustContrast(by * 0.05f, 0)),
        Binding.One("c", "", "set the contrast from this picture", Viewer.ResetContrast),
        Binding.One("o", "", "hide or show the outlines", () => Viewer.ShowsOutlines = !Viewer.ShowsOutlines),
        Binding.Pair("n p", "event", "go to the next or previous event", "p n", by =>
            GoTo(Table.Index + (Table.Selected?.Peak == Viewer.Cursor ? by : 0))),
        Binding.One("g", "go to", "go to a frame, or to a frame, y and x", AskWhere),
        Binding.One("s", "snap", "move the cursor to the strongest signal near it", Snap),
        Binding.One("m", "missed", "add a missed event at the cursor", AddMissed),
        .. ReviewKeys((judge, _) => judge(NeedEvent())),
        Binding.One("Enter", "", "open the event under the cursor in the table", () =>
        {
            Table.Select(Table.Rows.IndexOf(NeedEvent()));
            Screen.Show(Screen.Events);
        }),
    ];

    private int Reach => Math.Clamp((int)Math.Ceiling(Viewer.Lens.Step), NearPixels, MostNearPixels);

    private EventRow? UnderCursor => Table.At(Viewer.Cursor, Math.Max(1, Reach - 2), anyFrame: Viewer.IsStill);

    public override void Draw(Surface surface)
    {
        if (DrawWelcome(surface))
        {
            return;
        }

        var (left, side) = surface.Split(surface.Width - Math.Clamp(surface.Width * 2 / 5, 34, 58));
        Surface area = left.Rows(0, left.Height - Timeline.Height);
        Lens lens = Viewer.LensFor(2 * area.Height, area.Width);
        picture.Draw(area, lens, Viewer.Layer)?.DrawCursor(area, Viewer.Cursor.Y, Viewer.Cursor.X);
        area.OnClick((column, row) =>
        {
            Region under = lens.Under(2 * row, column);
            Viewer.MoveTo(Viewer.Cursor with { Y = under.Bottom - 1, X = under.Left + (under.Width / 2) });
        });
        Timeline.Draw(left.Below(area.Height), Session);
        DrawFacts(side, lens);
        DrawExplanation(side.Below(5).Heading("At the cursor"));
        if (Session.Findings is { } findings && (Viewer.IsStill || side.Height > 36))
        {
            side.Below(Viewer.IsStill ? 12 : 26).Heading("Whole movie").Figures(findings.Result.Summary);
        }
    }

    private void DrawFacts(Surface side, Lens lens)
    {
        int column = 0;
        foreach (Layer layer in Enum.GetValues<Layer>())
        {
            int end = side.Write(
                column,
                0,
                layer.ToString().ToLowerInvariant(),
                layer == Viewer.Layer ? Theme.Selected : Theme.Faint);
            side.Part(column, 0, end - column, 1).OnClick((_, _) => Show(layer));
            column = end + 1;
        }

        var (movie, scale, (frame, y, x)) = (Session.Document!.Movie, Session.Document.Recording.Calibration, Viewer.Cursor);
        side.Write(0, 1, $"frame {frame}/{movie.Frames - 1}  {Numbers.Short(scale.TimeAt(frame))} s");
        string speed = $"{Numbers.Short(Viewer.Speed)}×";
        side.WriteRight(1, Viewer.IsPlaying ? $"▶ {speed}" : Viewer.Speed != 1 ? speed : "", Theme.Key);
        side.Write(0, 2, $"y {y}  x {x}  value {Numbers.Short(picture.Pixels?[movie.Field.IndexOf(y, x)] ?? double.NaN)}");
        double across = Math.Min(movie.Width, lens.Columns * lens.Step) * scale.PixelSize;
        side.Write(0, 3, $"{Numbers.Short(lens.Step)} px a dot, {Numbers.Short(Math.Round(across, 1))} µm across", Theme.Faint);
        if (picture.Shading is { } shading)
        {
            const int Steps = 14;
            int start = side.Write(0, 4, Numbers.Short(shading.Black) + " ", Theme.Faint);
            float[] ramp = [.. Enumerable.Range(0, 2 * Steps)
                .Select(dot => float.Lerp(shading.Black, shading.White, dot % Steps / (Steps - 1f)))];
            new Picture(new Lens(0, 0, 1, 2, Steps), ramp, new Region(0, 0, 2, Steps), shading).Draw(
                side.Part(start, 4, Steps, 1));
            side.Write(start + Steps + 1, 4, Numbers.Short(shading.White) + (shading.IsHeat ? " σ" : ""), Theme.Faint);
        }
    }

    private void DrawExplanation(Surface area)
    {
        int row = 0;
        if (!Viewer.IsPlaying && UnderCursor is { } found)
        {
            string when = Viewer.IsStill ? $", on frame {found.Peak.Frame}" : "";
            row = area.Paragraph(0, $"{found.Name}: {found.Kind}, {found.Word("review")}{when}", Theme.Of(found.Verdict).Ink);
        }

        if (!Viewer.IsPlaying && !Viewer.IsStill && UnderCursor is null && Session.Findings is { Probes: null } saved)
        {
            string known = Obstacles.Hiding(saved.Result, Viewer.Cursor)
                ?? Obstacles.Others(saved.Result, Viewer.Cursor).TrimStart();
            row = known.Length > 0 ? area.Paragraph(row, known, Theme.Strong) : row;
        }

        string? obstacle = Viewer.IsPlaying ? "Pause to see what the run found here."
            : Viewer.IsStill ? "This picture covers all frames. Press Space to play, or n for the next event."
            : Session.Findings is null ? "There is no result yet."
            : Session.Findings.Probes is null ? "A saved result does not say what was rejected. Press Ctrl+R to run it again."
            : null;
        if (obstacle is not null || Session.Findings!.Probes!.Get((Viewer.Cursor, Reach)) is not { } probe)
        {
            area.Paragraph(row, obstacle ?? Session.Findings!.Probes!.Problem ?? "…", Theme.Faint);
            return;
        }

        row = area.Paragraph(row, probe.Reason, Theme.Strong);
        if (!float.IsNaN(probe.Peak))
        {
            string threshold = float.IsNaN(probe.Threshold) ? "" : $", threshold {Numbers.Short(probe.Threshold)} σ";
            row = area.Paragraph(row, $"Signal {Numbers.Short(probe.Here)} σ{threshold}");
            row =
                probe.Strongest == Viewer.Cursor
                    ? row
                    : area.Paragraph(
                        row,
                        $"Most nearby: {Numbers.Short(probe.Peak)} σ at {Numbers.Place(probe.Strongest)}",
                        Theme.Faint);
            TracePlot.Draw(
                area.Rows(row + (area.Height > 20 ? 1 : 0), 14),
                probe.Start,
                probe.Course,
                Viewer.Frame,
                probe.Threshold);
        }
    }

    private EventRow NeedEvent() =>
        UnderCursor ?? throw new UsageException("No event is under the cursor. Press n for the next one.");

    private void Show(Layer layer)
    {
        Viewer.Layer = layer;
        Viewer.IsPlaying &= !Viewer.IsStill;
    }

    private void Play()
    {
        Session.NeedDocument();
        Viewer.Seek(Viewer.Frame);
        Viewer.IsPlaying = !Viewer.IsPlaying;
    }

    private void AddMissed() =>
        Session.Reviewer.AddMissed(
            Viewer.IsStill
                ? throw new UsageException("This picture has no frames. Press v or g to find the event's frame first.")
                : Viewer.Cursor);

    private void Snap()
    {
        SpotProbe? probe = Session.Findings?.Probes?.Get((Viewer.Cursor, Reach));
        Viewer.MoveTo(probe?.Strongest ?? throw new UsageException("The signal here is not known yet."));
        Viewer.Seek(Viewer.Frame);
    }

    private void AskWhere()
    {
        Box bounds = Session.NeedDocument().Movie.Bounds;
        string range = $"Frames 0 to {bounds.Frames - 1}, y 0 to {bounds.Region.Height - 1}, x 0 to {bounds.Region.Width - 1}.";
        void Go(string text)
        {
            int[] numbers = [.. text.Split([' ', ',', '\t'], StringSplitOptions.RemoveEmptyEntries)
                .Select(word => int.TryParse(word, CultureInfo.InvariantCulture, out int number) ? number : -1)];
            Voxel spot = numbers switch
            {
                [int frame] => Viewer.Cursor with { Frame = frame },
                [int frame, int y, int x] => new Voxel(frame, y, x),
                _ => new Voxel(-1, 0, 0),
            };
            Viewer.JumpTo(bounds.Contains(spot) ? spot : throw new UsageException($"Give a frame, or a frame, y and x. {range}"));
            Viewer.Seek(spot.Frame);
        }

        Screen.Ask(new Question("Go to frame [y x]:", Go) { Help = range });
    }
}
