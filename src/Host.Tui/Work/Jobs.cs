namespace AstroBeats.Host.Tui;

/// <summary>The session's long tasks, done one after another in the background: opening, compiling, running and saving.</summary>
internal sealed class Jobs(Dispatcher dispatcher, Action<Exception> failed)
{
    private readonly List<Job> queue = [];
    private RunProgress? progress;

    /// <summary>What is being done, such as "Running"; null when nothing is.</summary>
    public string? Activity => queue.FirstOrDefault()?.Activity;

    public RunProgress? Progress => Volatile.Read(ref progress);

    public bool IsStopping => queue is [{ Stop.IsCancellationRequested: true }, ..];

    public bool Has(string activity) => queue.Exists(job => job.Activity == activity && !job.Stop.IsCancellationRequested);

    /// <summary>
    /// Queues work, which returns what to do on the main thread afterwards. That is skipped if the job was cancelled.
    /// </summary>
    public void Submit(string activity, Func<CancellationToken, Action> work)
    {
        queue.Add(new Job(activity, work, new CancellationTokenSource()));
        if (queue.Count == 1)
        {
            StartNext();
        }
    }

    public void Cancel(Predicate<string> activity) =>
        queue.FindAll(job => activity(job.Activity)).ForEach(job => job.Stop.Cancel());

    /// <summary>Stops waiting for a cancelled job, such as a script in an endless loop. Returns whether there was one.</summary>
    public bool Abandon()
    {
        if (!IsStopping)
        {
            return false;
        }

        Advance();
        return true;
    }

    /// <summary>Takes progress from any thread, and asks for a redraw when it has moved far enough to see.</summary>
    public void Report(RunProgress now)
    {
        if (Progress is not { } shown || shown.Index != now.Index || Math.Abs(shown.Fraction - now.Fraction) >= 0.05)
        {
            Volatile.Write(ref progress, now);
            dispatcher.Post(() => { });
        }
    }

    private void StartNext()
    {
        Job job = queue[0];
        CancellationToken token = job.Stop.Token;
        dispatcher.Start(
            () => token.IsCancellationRequested ? null : job.Work(token), Finish, exception => Finish(() => failed(exception)));

        void Finish(Action? outcome)
        {
            if (queue.FirstOrDefault() == job)
            {
                Advance();
            }

            if (!token.IsCancellationRequested)
            {
                outcome?.Invoke();
            }
        }
    }

    private void Advance()
    {
        queue.RemoveAt(0);
        progress = null;
        if (queue.Count > 0)
        {
            StartNext();
        }
    }

    private sealed record Job(string Activity, Func<CancellationToken, Action> Work, CancellationTokenSource Stop);
}
