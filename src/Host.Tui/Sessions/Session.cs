namespace AstroBeats.Host.Tui;

/// <summary>The console's state: the open movie, the pipeline and the result. Only the main thread touches it.</summary>
internal sealed class Session
{
    public const string Running = "Running";
    public const string Opening = "Opening";
    public const string Saving = "Saving";
    public const string Measuring = "Measuring";

    private readonly List<Document> closed = [];
    private Runner? runner;

    public Session(ConsoleOptions options)
    {
        Options = options;
        Jobs = new Jobs(Dispatcher, Fail);
        Transcript = new Transcript(this);
        Reviewer = new Reviewer(this);
        Recipe = new RecipeDraft(this);
        Saver = new Saver(this);
    }

    public ConsoleOptions Options { get; }

    public Dispatcher Dispatcher { get; } = new();

    public Jobs Jobs { get; }

    public Viewer Viewer { get; } = new();

    public EventTable Table { get; } = new();

    public Transcript Transcript { get; }

    public Reviewer Reviewer { get; }

    public RecipeDraft Recipe { get; }

    public Saver Saver { get; }

    public Document? Document { get; private set; }

    public MovieImages? Images { get; private set; }

    public Findings? Findings { get; private set; }

    /// <summary>The present pipeline. It is replaced, never changed, so that a background job can keep reading it.</summary>
    public Pipeline Pipeline { get; private set; } = new();

    /// <summary>Why the present pipeline has given no result: it failed, or was stopped. Null otherwise.</summary>
    public string? RunProblem { get; private set; }

    /// <summary>Whether the result on show came from another pipeline than the present one.</summary>
    public bool IsStale => Findings?.Pipeline is { } run ? !PipelineForm.AreAlike(run, Pipeline) : RunProblem is not null;

    public Status? Status { get; set; }

    public bool HasEnded { get; private set; }

    public IEnumerable<string> Warnings =>
        (Document?.Warnings ?? []).Union(Findings?.Result.Warnings ?? Document?.Recording.Warnings ?? []);

    public Document NeedDocument() => Document ?? throw new UsageException("No movie is open. Press Ctrl+O to open one.");

    public void Say(string text, Tone tone = Tone.Plain) => Status = new Status(text, tone);

    public void Fail(Exception exception) => Status = Status.Of(exception);

    /// <summary>Takes over a movie or a result. A movie is analysed at once; a result is shown as it was saved.</summary>
    public void Show(Document document)
    {
        Jobs.Cancel(activity => activity is Running or Measuring);
        closed.AddRange(Document is null ? [] : [Document]);
        Document = document;
        Images = new MovieImages(Dispatcher, document.Recording);
        RunProblem = null;
        runner = new Runner(document.Recording, Options.Threads);
        Findings = document.Saved is { } saved ? new Findings(saved) : null;
        Viewer.Reset(document.Movie.Bounds);
        Table.Clear();
        ListEvents();
        if (document.IsForVerifying)
        {
            Table.Filter("-matched");
        }

        // A review of release 1.0.0, or one that was cut short, has not reached the folder's files.
        if (document.Saved is { IsReviewed: true } result
            && ResultRenewal.IsDue(result, ResultReader.ReadRecord(document.Folder)))
        {
            Saver.ApplyReview();
        }

        Status = document.Warnings.Count > 0 ? new Status(string.Join(' ', document.Warnings), Tone.Warning) : Status;
    }

    /// <summary>Makes a pipeline the present one, and runs it if a movie is open.</summary>
    public void Use(Pipeline pipeline, bool run = true)
    {
        Pipeline = pipeline;
        if (run && Document is not null)
        {
            Run();
        }
    }

    public void Run()
    {
        NeedDocument();
        Jobs.Cancel(activity => activity == Running);
        var pipeline = Pipeline;
        var current = runner!;
        RunProblem = null;
        Jobs.Submit(Running, cancellation =>
        {
            long start = System.Diagnostics.Stopwatch.GetTimestamp();
            try
            {
                Run run = current.Run(pipeline, Jobs.Report, cancellation);
                double seconds = System.Diagnostics.Stopwatch.GetElapsedTime(start).TotalSeconds;
                return () => Finish(run, pipeline, seconds);
            }
            catch (Exception exception)
            {
                return () => RunProblem = (Status = Status.Of(exception)).Text;
            }
        });
    }

    /// <summary>Cancels what is going on, except saving. Asked again, it gives up on code that does not stop.</summary>
    public void Stop()
    {
        if (Jobs.Abandon())
        {
            runner = Document is null ? null : new Runner(Document.Recording, Options.Threads);
            Transcript.Restart();
            Say("Left behind. It may use a processor until you quit.", Tone.Warning);
        }
        else if (Jobs.Activity is not (null or Saving))
        {
            RunProblem = Jobs.Has(Running) ? "The run was cancelled. Press Ctrl+R to run again." : RunProblem;
            Say(Jobs.Has(Running) ? RunProblem! : "Cancelled.");
            Jobs.Cancel(activity => activity != Saving);
        }
    }

    /// <summary>Applies the review and fills the table again, after a run or a decision.</summary>
    public void ListEvents()
    {
        Findings?.Apply(Document!.Review);
        Table.Fill(Findings?.Result, Document!.Review, Document.Outcomes);
        if (Findings is { Run: { } run, Result.Review.Unmeasured.Count: > 0 } findings && !Jobs.Has(Measuring))
        {
            MovieResult reviewed = findings.Result;
            Jobs.Submit(Measuring, cancellation =>
            {
                MovieResult measured = run.Complete(reviewed, cancellation);
                return () =>
                {
                    findings.Learn(measured);
                    ListEvents();
                };
            });
        }
    }

    /// <summary>Takes the outcomes of background work. Returns whether there were any.</summary>
    public bool Pump()
    {
        bool any = false;
        for (; Dispatcher.TryTake(out Action? outcome); any = true)
        {
            Try(outcome);
        }

        // Not before: a frame of the movie that was replaced may still be loading.
        if (Dispatcher.IsIdle)
        {
            closed.ForEach(document => document.Dispose());
            closed.Clear();
        }

        return any;
    }

    /// <summary>Does something for the user, and puts any failure on the status line. Returns whether it worked.</summary>
    public bool Try(Action action)
    {
        try
        {
            action();
            return true;
        }
        catch (Exception exception)
        {
            Fail(exception);
            return false;
        }
    }

    public void Quit() => HasEnded = true;

    /// <summary>
    /// Finishes what is being saved, keeps what was not, and returns what to tell the user once the screen is gone.
    /// </summary>
    public List<string> Close()
    {
        List<string> lines = Saver.SaveBeforeEnding();
        closed.AddRange(Document is null ? [] : [Document]);
        Pump();
        return lines;
    }

    private void Finish(Run run, Pipeline pipeline, double seconds)
    {
        bool isFirst = Findings is null;
        string[] news = [.. run.Result.Warnings.Except(Findings?.Result.Warnings ?? [])];
        Findings = new Findings(Dispatcher, run, pipeline, Findings);
        ListEvents();
        string change = isFirst ? "" : $" (+{Findings.Gained.Count} −{Findings.Lost.Count})";
        string stages = run.StagesRun.Count == 0 ? "nothing had changed"
            : run.StagesRun.Count == pipeline.Count ? "ran every stage" : $"reran {string.Join(", ", run.StagesRun)}";
        if (Status is not { Tone: not Tone.Plain })
        {
            string summary = $"{Numbers.Events(Findings.Result)}{change} in {Numbers.Short(seconds)} s: {stages}.";
            Say(string.Join(' ', news.Prepend(summary)), news.Length > 0 ? Tone.Warning : Tone.Plain);
        }
    }
}
