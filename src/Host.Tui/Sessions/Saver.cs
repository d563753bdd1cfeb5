namespace AstroBeats.Host.Tui;

/// <summary>Keeps the result folder in step with the review, and sees that ending a session loses nothing.</summary>
internal sealed class Saver(Session session)
{
    // The saved result's own stages, run on the document that they belong to. They measure the events that a review adds.
    private (Document Document, Runner Runner)? repeater;
    private bool isRenewalWaiting;

    /// <summary>Writes the result on show to the result folder, as <c>run</c> would.</summary>
    public void WriteResult(bool quietly = false, Outputs added = Outputs.None)
    {
        string folder = session.NeedDocument().Folder;
        ConsoleOptions options = session.Options;
        Findings findings = session.Findings ?? throw new UsageException("There is no result to write yet.");
        Run run = findings.Run
            ?? throw new UsageException("This is the result that was saved. Change the pipeline, or press Ctrl+R, first.");
        session.Jobs.Submit(Session.Saving, _ =>
        {
            List<string> notes =
            [
                .. ResultWriter.Write(run, folder, options.Outputs | added, options.Threads, cancellation: default),
            ];
            StudyTables.RenewAround(folder, notes);
            int events = run.ReviewedIn(folder, default).Figures.Events;
            return () =>
            {
                findings.IsWritten = true;
                Tell(quietly ? null : $"Wrote {Numbers.Count(events, "event")} to {Shown(folder, added)}.", notes);
            };
        });
    }

    /// <summary>
    /// Applies the review to the result folder. A result that is already there keeps its detections, which only
    /// <see cref="WriteResult"/> replaces.
    /// </summary>
    /// <param name="export">Whether the user asked for the reviewed table, and is told when it is there.</param>
    public void ApplyReview(bool export = false)
    {
        Document document = session.NeedDocument();
        Outputs added = export ? Outputs.Reviewed : Outputs.None;
        RemoveStaleTable(document.Folder);
        if (!ResultReader.IsResult(document.Folder) && !session.Jobs.Has(Session.Saving))
        {
            if (export || session.Findings is { Run: not null })
            {
                WriteResult(quietly: !export, added);
            }
        }
        else if (export || !Volatile.Read(ref isRenewalWaiting))
        {
            // Decisions come faster than folders are written, and one that has yet to start will take them all in.
            Volatile.Write(ref isRenewalWaiting, true);
            Findings? findings = session.Findings;
            session.Jobs.Submit(Session.Saving, _ => Renew(document, findings, added));
        }
    }

    /// <summary>Waits for what is being saved, copies a recipe that was not, and returns what to tell the user.</summary>
    public List<string> SaveBeforeEnding()
    {
        session.Status = null;
        session.Jobs.Cancel(activity => activity != Session.Saving);
        while (session.Jobs.Has(Session.Saving))
        {
            // A cancelled job that is ahead in the queue may never end.
            if (!session.Dispatcher.Wait(TimeSpan.FromSeconds(2)))
            {
                session.Jobs.Abandon();
            }

            session.Pump();
        }

        List<string> lines = session.Status is { } last ? [last.Text] : [];
        if (session.Document?.Review is { Decisions.Count: > 0 and int count } review)
        {
            lines.Add($"{RecipePaths.Shown(review.Path)} holds {Numbers.Count(count, "decision")}.");
        }

        IEnumerable<string> Copies() =>
            session.Recipe.KeepUnsaved().Select(path => $"The recipe was not saved; a copy is in {path}.");
        return session.Try(() => lines.AddRange(Copies())) ? lines : [.. lines, session.Status!.Text];
    }

    private static string Shown(string folder, Outputs added) =>
        RecipePaths.Shown(added == Outputs.Reviewed ? Path.Combine(folder, ResultFiles.Reviewed) : folder);

    // The table is better missing than wrong for the moment until the folder is written again.
    private static void RemoveStaleTable(string folder)
    {
        var table = new FileInfo(Path.Combine(folder, ResultFiles.Reviewed));
        lock (StagedFolder.Swapping)
        {
            if (table.Exists && RunRecordReader.Find(folder) is { } record && UserFiles.IsAsWritten(table, record))
            {
                table.Delete();
            }
        }
    }

    private Action Renew(Document document, Findings? findings, Outputs added)
    {
        Volatile.Write(ref isRenewalWaiting, false);
        var notes = new List<string>();
        Run Repeat(RunRecord record) => findings is { IsWritten: true, Run: { } same } ? same : RunAgain(document, record);
        var renewal = new ResultRenewal(document.Folder, document.Movie, Repeat)
        {
            Added = added,
            Threads = session.Options.Threads,
        };
        MovieResult saved = renewal.Write(notes, CancellationToken.None);
        return () =>
        {
            if (findings is { Run: null } && findings == session.Findings)
            {
                findings.Learn(saved);
                session.ListEvents();
            }

            Tell(added == Outputs.None ? null : Exported(document, saved, findings), notes);
        };
    }

    private static string Exported(Document document, MovieResult saved, Findings? findings)
    {
        int unreviewed = saved.Review.Entries.Count(entry => entry.Verdict == Verdict.Unreviewed);
        bool isAnother = findings is { IsWritten: false } && !findings.Result.Detected.Select(transient => transient.Peak)
            .SequenceEqual(saved.Detected.Select(transient => transient.Peak));
        return $"Wrote {Numbers.Count(saved.Figures.Events, "event")} to {Shown(document.Folder, Outputs.Reviewed)}"
            + (unreviewed > 0 ? $"; {unreviewed} of them unreviewed." : ".")
            + (isAnother ? " They are the saved result's; w replaces that with this one." : "");
    }

    private Run RunAgain(Document document, RunRecord record)
    {
        if (repeater?.Document != document)
        {
            repeater = (document, new Runner(document.Recording, session.Options.Threads));
        }

        if (record.Calibration.Scale != document.Recording.Calibration)
        {
            throw new UsageException("The movie is open with another pixel size or frame rate than the saved result has.");
        }

        Recipes recipes = session.Options.Recipes(CancellationToken.None);
        try
        {
            return repeater.Value.Runner.Run(RecordedPipeline.Of(record, recipes.Plugins, recipes.Load));
        }
        catch (RecipeException exception)
        {
            throw new UsageException(exception.Message, exception);
        }
    }

    private void Tell(string? done, List<string> notes)
    {
        if (done is not null || notes.Count > 0)
        {
            session.Say(string.Join(' ', notes.Prepend(done ?? "")).Trim(), notes.Count > 0 ? Tone.Warning : Tone.Plain);
        }
    }
}
