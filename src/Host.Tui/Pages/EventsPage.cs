namespace AstroBeats.Host.Tui;

/// <summary>The event table beside the selected event: where a review is done.</summary>
internal sealed class EventsPage(Screen screen) : Page(screen)
{
    private static readonly string[] FirstMeasurements = ["amplitude_dff", "snr", "strength_sigma", "confidence"];

    private readonly EventDetail detail = new(screen.Session);
    private int skippedColumns;

    public override string Title => "Events";

    public override (int First, int Count) PlayedFrames =>
        Table.Selected is { } row
            && Crop.Around(row, Session.Document!.Movie.Bounds, Session.Document.Recording.Calibration) is var box
            ? (box.Start, box.Frames)
            : default;

    public override IEnumerable<Binding> Bindings =>
    [
        Binding.Scrolling("event", "select an event", by => GoTo(Table.Index + by)),
        .. ReviewKeys(Judge),
        Binding.One("/", "filter", "filter by kind, verdict, outcome or any number", AskForFilter),
        Binding.One("s", "sort", "sort by a column; the same one again reverses", () =>
            Screen.Ask(Question.Among("Sort by:", Table.Columns.Select(column => new Choice(column)), Sort))),
        Binding.One("S", "", "reverse the order", () => Sort(Table.SortColumn)),
        Binding.Pair("←→", "frame", "step a frame back or forth", "CursorLeft CursorRight , .", by => Viewer.Seek(
            Math.Clamp(Viewer.Frame + by, PlayedFrames.First, PlayedFrames.First + Math.Max(0, PlayedFrames.Count - 1)))),
        Binding.One("Space", "play", "play the event round and round", () => Viewer.IsPlaying = !Viewer.IsPlaying),
        Binding.Pair("<>", "columns", "scroll the measurements", "< >", by =>
            skippedColumns = Math.Clamp(skippedColumns + by, 0, Math.Max(0, Table.Measurements.Count - 1))),
        Binding.One("Enter", "in movie", "see the event in the movie, close up", () => ShowCloseUp(NeedSelected().Peak)),
        Binding.One("e", "export", $"export the reviewed table, {ResultFiles.Reviewed}", Session.Reviewer.Export),
    ];

    public override void Enter() => GoTo(Table.Index);

    public override void Draw(Surface surface)
    {
        if (DrawWelcome(surface))
        {
            return;
        }

        var (left, right) = surface.Split(surface.Width - Math.Clamp(surface.Width / 2, 35, 101) + (surface.Width < 100 ? 5 : 0));
        List<(string Name, int Width)> columns = ChooseColumns(left.Width - 2);
        string Line(Func<string, string> text) => string.Join(' ', columns.Select(column => Cell(text(column.Name), column)));
        left.Write(2, 0, Line(Header), Theme.Strong);
        left.Rows(1, left.Height - 2).List(Table.Rows.Count, Table.Index, (line, index) =>
        {
            EventRow row = Table.Rows[index];
            var (sign, ink, _) = Theme.Of(row.Verdict);
            line.Write(0, 0, sign, ink);
            line.Write(1, 0, $" {Line(row.Text)}".PadRight(line.Width - 1), index == Table.Index ? Theme.Selected
                : row.Verdict == Verdict.Rejected ? Theme.Faint : null);
        }, GoTo);
        string filter = Table.FilterText.Length > 0 ? $"{Table.Rows.Count} fit {Table.FilterText}; " : "";
        left.Write(0, left.Height - 1, filter + Session.Reviewer.Tally, filter.Length > 0 ? Theme.Caution : Theme.Faint);
        if (Table.Selected is { } selected)
        {
            detail.Draw(right, selected);
        }
        else
        {
            right.Paragraph(1, Table.All.Count > 0 ? "No event fits the filter. Press / to change it."
                : Session.Findings is null ? "There is no result yet."
                : "No events were found. The Movie page says why for any spot, and the Pipeline page has the thresholds.");
        }
    }

    private static string Cell(string text, (string Name, int Width) column) =>
        text.Length > column.Width ? text[..(column.Width - 1)] + "…"
        : column.Name is "kind" or "outcome" or "review" ? text.PadRight(column.Width)
        : text.PadLeft(column.Width);

    private string Header(string column) => column != Table.SortColumn ? column : (Table.IsDescending ? "↓" : "↑") + column;

    // The column that is sorted by comes early, so that it is in view on a narrow screen.
    private List<(string Name, int Width)> ChooseColumns(int room)
    {
        IEnumerable<string> measurements = FirstMeasurements.Intersect(Table.Measurements)
            .Union(Table.Measurements).Skip(skippedColumns);
        var columns = new List<(string Name, int Width)>();
        string[] wanted = ["id", "frame", "y", "x", Table.SortColumn, "outcome", "kind", .. measurements];
        foreach (string name in wanted.Intersect(Table.Columns))
        {
            int width = name switch
            {
                "id" => Numbers.Whole(Table.All.Count).Length,
                "frame" => Numbers.Whole(Session.Document!.Movie.Frames).Length,
                "y" or "x" => Numbers.Whole(Math.Max(Session.Document!.Movie.Height, Session.Document.Movie.Width)).Length,
                "kind" => room < 40 ? 9 : 12,
                "review" => 10,
                _ => 6,
            };
            width = Math.Min(room, Math.Max(width, Header(name).Length));
            if (width < 6 && width == room)
            {
                break;
            }

            columns.Add((name, width));
            room -= width + 1;
        }

        return columns;
    }

    private EventRow NeedSelected() => Table.Selected ?? throw new UsageException("No event is selected.");

    private void Judge(Action<EventRow> judge, bool movesOn)
    {
        EventRow row = NeedSelected();
        var index = Table.Index;
        var next = Table.Rows.ElementAtOrDefault(Table.Index + 1);
        judge(row);

        // The verdict may move the row, or take it out of a filtered table.
        if (next is not null && (movesOn || Table.Selected?.Peak != row.Peak))
        {
            Table.SelectNearest(next.Peak);
        }
        else if (Table.Selected?.Peak != row.Peak)
        {
            Table.Select(index);
        }

        GoTo(Table.Index);
    }

    private void AskForFilter() => Screen.Ask(new Question("Filter:", Filter)
    {
        Text = Table.FilterText,
        SelectsText = true,
        Help = $"Words and comparisons that must all hold, as in: {EventFilter.Example}. Leave it empty to list all.",
    });

    private void Filter(string text)
    {
        Table.Filter(text);
        GoTo(Table.Index);
    }

    private void Sort(string column)
    {
        if (!Table.Columns.Contains(column))
        {
            throw new UsageException($"There is no column '{column}'. {Spelling.Suggest(column, Table.Columns)}");
        }

        Table.Sort(column, descending: column == Table.SortColumn && !Table.IsDescending);
        GoTo(0);
    }
}
