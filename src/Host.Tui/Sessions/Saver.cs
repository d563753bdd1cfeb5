namespace AstroBeats.Host.Tui;

/// <summary>Writes the result folder, and sees that ending a session loses nothing.</summary>
internal static class Saver
{
    /// <summary>Writes the result on show to the result folder, as <c>run</c> would.</summary>
    public static void WriteResult(this Session session, bool quietly = false)
    {
        var (folder, options) = (session.NeedDocument().Folder, session.Options);
        Findings findings = session.Findings ?? throw new UsageException("There is no result to write yet.");
        Run run = findings.Run
            ?? throw new UsageException("This is the result that was saved. Change the pipeline, or press Ctrl+R, first.");
        session.Jobs.Submit(Session.Saving, _ =>
        {
            IReadOnlyList<string> notes = ResultWriter.Write(run, folder, options.Outputs, options.Threads, cancellation: default);
            return () =>
            {
                findings.IsWritten = true;
                if (!quietly || notes.Count > 0)
                {
                    string wrote = $"Wrote {Numbers.Count(run.Result.Events.Count, "event")} to {RecipePaths.Shown(folder)}.";
                    session.Say(string.Join(' ', notes.Prepend(wrote)), notes.Count > 0 ? Tone.Warning : Tone.Plain);
                }
            };
        });
    }

    /// <summary>Waits for what is being saved, copies a recipe that was not, and returns what to tell the user.</summary>
    public static List<string> SaveBeforeEnding(this Session session)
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

        IEnumerable<string> Copies() => session.Recipe.KeepUnsaved().Select(path => $"The recipe was not saved; a copy is in {path}.");
        return session.Try(() => lines.AddRange(Copies())) ? lines : [.. lines, session.Status!.Text];
    }
}
