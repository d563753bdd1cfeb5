namespace AstroBeats.Host.Tui;

/// <summary>One of the console's screens: its keys, and how it looks.</summary>
internal abstract class Page(Screen screen)
{
    public abstract string Title { get; }

    public abstract IEnumerable<Binding> Bindings { get; }

    /// <summary>Whether letters are text here rather than commands.</summary>
    public virtual bool TakesText => false;

    /// <summary>The frames to play round and round; none when the page has no movie on it.</summary>
    public virtual (int First, int Count) PlayedFrames => default;

    protected Screen Screen => screen;

    protected Session Session => screen.Session;

    protected Viewer Viewer => Session.Viewer;

    protected EventTable Table => Session.Table;

    /// <summary>Called when the page comes to the front.</summary>
    public virtual void Enter()
    {
    }

    public abstract void Draw(Surface surface);

    /// <summary>The keys that judge an event, shared by the pages that show one.</summary>
    protected IEnumerable<Binding> ReviewKeys(Action<Action<EventRow>, bool> onEvent) =>
    [
        Binding.One("a", "accept", "accept the event", () => onEvent(row => Session.Reviewer.Judge(row, Verdict.Accepted), true)),
        Binding.One("r", "reject", "reject the event", () => onEvent(row => Session.Reviewer.Judge(row, Verdict.Rejected), true)),
        Binding.One("k", "kind", "give it the next kind, and accept it", () => onEvent(Session.Reviewer.ChangeKind, false)),
        Binding.One("x", "", "take its verdict away", () =>
            onEvent(row => Session.Reviewer.Judge(row, Verdict.Unreviewed), false)),
        Binding.One("u", "undo", "undo the last decision", Session.Reviewer.Undo),
    ];

    /// <summary>Selects a row of the table and takes the movie to its peak.</summary>
    protected void GoTo(int index)
    {
        Table.Select(index);
        if (Table.Selected is { } row)
        {
            Viewer.JumpTo(row.Peak);
            Viewer.Seek(row.Peak.Frame);
        }
    }

    /// <summary>Goes to the Movie page, zoomed in on a spot.</summary>
    protected void ShowCloseUp(Voxel spot)
    {
        Viewer.JumpTo(spot);
        Viewer.Seek(spot.Frame);
        Viewer.ZoomToPixels();
        Screen.Show(Screen.Movie);
    }

    /// <summary>Says how to begin if no movie is open, and returns whether it did.</summary>
    protected bool DrawWelcome(Surface surface)
    {
        if (Session.Document is null)
        {
            Surface middle = surface.Part(Math.Max(0, (surface.Width - 56) / 2), surface.Height / 4, 56, surface.Height);
            middle.Write(0, 0, $"AstroBeats {Installation.Version}", Theme.Key);
            int row = middle.Paragraph(2, "Press Ctrl+O to open a movie, a recipe or a result.");
            middle.Paragraph(row + 1, "No movie at hand? Quit, and `astrobeats demo` makes one.", Theme.Faint);
        }

        return Session.Document is null;
    }
}
