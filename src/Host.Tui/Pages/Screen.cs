using System.Diagnostics;

namespace AstroBeats.Host.Tui;

/// <summary>Which page is in front and what is being asked, and so what each key does.</summary>
internal sealed class Screen
{
    private readonly Action repaint;
    private Page home;
    private Document? shown;
    private IReadOnlyList<ScriptDiagnostic> errors = [];
    private long lastTick;

    /// <param name="session">The state.</param>
    /// <param name="repaint">Makes the terminal take every cell anew.</param>
    public Screen(Session session, Action repaint)
    {
        Session = session;
        this.repaint = repaint;
        Movie = new(this);
        Events = new(this);
        Recipe = new(this);
        Prompt = new(this);
        Help = new(this);
        Pages = [Movie, Events, new PipelinePage(this), Recipe, Prompt, Help];
        Page = BeforeHelp = home = Movie;
    }

    public Session Session { get; }

    public MoviePage Movie { get; }

    public EventsPage Events { get; }

    public RecipePage Recipe { get; }

    public PromptPage Prompt { get; }

    public HelpPage Help { get; }

    public List<Page> Pages { get; }

    public Page Page { get; private set; }

    public Page BeforeHelp { get; private set; }

    public Question? Question { get; private set; }

    /// <summary>The line being typed at the foot of the screen, if any.</summary>
    public Question? Field => Question ?? (Page == Prompt ? Prompt.Line : null);

    /// <summary>The keys of every page that does not take text.</summary>
    public IEnumerable<Binding> LetterKeys =>
    [
        new("1-5", "", "go to a page; Tab goes to the next", "1 2 3 4 5", place => Show(Pages[place])),
        new("?", "", "show this help; also F1", "?", _ => ToggleHelp()),
        Binding.One("w", "write result", "write the result folder, as `run` does", () => Session.Saver.WriteResult()),
    ];

    public IEnumerable<Binding> ControlKeys =>
    [
        Binding.One("Ctrl+S", "save recipe", "save the pipeline as a .csx recipe", () =>
            AskWhereToSave(null, Session.Recipe.SavePipeline)),
        Binding.One("Ctrl+O", "open", "open a movie, a recipe or a result", () =>
            Ask(new Question("Open:", path => Session.Open(Opener.Expand(path))) { Offer = Opener.Complete })),
        Binding.One("Ctrl+R", "", "run the pipeline", Session.Run),
        Binding.One(
            "Esc",
            Page.TakesText || Page == Help ? "back" : "",
            "cancel a run, or leave the editor, the prompt or the help",
            Back),
        Binding.One("Ctrl+L", "", "draw the screen afresh", repaint),
        Binding.One("Ctrl+Q", "", "quit", Session.Quit),
    ];

    /// <summary>The keys that work now, the ones that win first.</summary>
    public IEnumerable<Binding> Bindings => Question is { } question
        ? [
            Binding.One("Enter", "done", "", () => Submit(question)),
            Binding.Pair("↑↓", question.Choices.Count > 0 ? "choose" : "", "", "CursorUp CursorDown", by =>
                question.Select(question.Index + by)),
            Binding.Pair("", "", "", "PageUp PageDown", by => question.Select(question.Index + (10 * by))),
            Binding.One("Tab", question.Choices.Count > 0 ? "complete" : "", "", question.Complete),
            new("Esc", "cancel", "", "Esc Ctrl+C", _ => Question = null),
            Binding.One("Ctrl+Q", "", "", Session.Quit),
        ]
        : [.. Page.Bindings, .. Page.TakesText ? [] : LetterKeys, .. ControlKeys, .. UnlistedKeys];

    private IEnumerable<Binding> UnlistedKeys =>
    [
        Binding.One("F1", "", "", ToggleHelp),
        Binding.Pair("", "", "", Page == Recipe ? "" : "Shift+Tab Tab", by => Show(Pages[(Pages.IndexOf(Page) + by + 5) % 5])),
        new("", "", "", Page == Recipe && Session.Jobs.Activity is null ? "" : "Ctrl+C", _ =>
        {
            Session.Say("Press Ctrl+Q to quit.");
            Session.Stop();
        }),
    ];

    /// <summary>Acts on a key. Returns false for one that is text for the field or the editor.</summary>
    public bool Press(string key)
    {
        Session.Status = null;
        if (Bindings.Select(binding => binding.For(key)).FirstOrDefault(action => action is not null) is { } action)
        {
            Session.Try(action);
            return true;
        }

        return Question is null && !Page.TakesText;
    }

    public void Show(Page page)
    {
        BeforeHelp = Page == Help ? BeforeHelp : Page;
        home = page.TakesText || page == Help ? home : page;
        Page = page;
        Session.Viewer.IsPlaying = false;
        page.Enter();
    }

    public void Ask(Question question) => Question = question;

    /// <summary>Asks for a recipe's path, and before replacing any file but <paramref name="own"/>.</summary>
    public void AskWhereToSave(string? own, Action<string> save)
    {
        void Answer(string typed)
        {
            string path = Opener.Expand(typed.Trim());
            if (Path.GetFileName(path).Length == 0)
            {
                throw new UsageException("Type a file name.");
            }

            path += Opener.IsRecipe(path) ? "" : ".csx";
            if (File.Exists(path) && Path.GetFullPath(path) != own)
            {
                Ask(Question.Among($"Replace {Path.GetFileName(path)}?", [new("no"), new("yes")], reply =>
                {
                    if (reply == "yes")
                    {
                        save(path);
                    }
                }));
            }
            else
            {
                save(path);
            }
        }

        string name = own is not null ? RecipePaths.Shown(own) : $"{Path.GetFileName(Session.Document?.Folder) ?? "recipe"}.csx";
        Ask(new Question("Save recipe as:", Answer) { Text = name, SelectsText = true });
    }

    /// <summary>Takes the outcomes of background work and plays the movie on. Returns whether anything changed.</summary>
    public bool Update()
    {
        bool changed = Session.Pump();
        if (shown != Session.Document)
        {
            shown = Session.Document;
            Show(shown!.IsForVerifying ? Events : Movie);
        }

        if (errors != Session.Recipe.Errors && Session.Recipe.Errors.Count > 0)
        {
            Show(Recipe);
        }

        errors = Session.Recipe.Errors;
        Viewer viewer = Session.Viewer;
        TimeSpan elapsed = Stopwatch.GetElapsedTime(lastTick);
        lastTick = Stopwatch.GetTimestamp();
        if (viewer.IsPlaying && Page.PlayedFrames is (int first, > 0 and int count)
            && (Page != Movie || MoviePicture.Load(Session, viewer.Layer) is not null))
        {
            changed |= viewer.Advance(elapsed, shown!.Recording.Calibration.FrameRate, first, count);
        }

        return changed;
    }

    // An answer may ask a question of its own, which must stay.
    private void Submit(Question question)
    {
        if (question.Submit() && Question == question)
        {
            Question = null;
        }
    }

    private void ToggleHelp() => Show(Page == Help ? BeforeHelp : Help);

    // Leaving the editor must not cancel the run that was just started from it; Ctrl+C cancels there.
    private void Back()
    {
        if (Page == Help || Page.TakesText)
        {
            Show(Page == Help ? BeforeHelp : home);
        }
        else
        {
            Session.Viewer.IsPlaying = false;
            Session.Stop();
        }
    }
}
