using System.Diagnostics;

namespace AstroBeats.Host.Cli;

/// <summary>Shows how a submitted study stands, and waits for it.</summary>
internal static class SubmissionWatch
{
    private const int MostMissedAnswers = 10;

    /// <summary>Prints a line for each movie: its state, its name and any detail, with tabs between.</summary>
    public static int Show(Submission submission, CancellationToken cancellation)
    {
        QueuedJob[] queue = new SlurmClient(cancellation).Queue(submission.JobName);
        MovieStatus[] movies = SubmissionState.Of(submission, queue);
        foreach (var (movie, state, detail) in movies)
        {
            string[] cells = [Word(state), movie.Name, detail];
            Console.WriteLine(
                string.Join('\t', cells.Select(cell => Messages.Printable(cell.ReplaceLineEndings(" ").Replace('\t', ' ')))));
        }

        bool hasFailures = movies.Any(movie => movie.State == MovieState.Failed);
        string next = queue.Length > 0 ? $"The study is still in the queue; `scancel --name {submission.JobName}` stops it."
            : hasFailures ? "--resubmit runs the failed ones again."
            : SubmissionState.IsGathered(submission) ? "The tables are written."
            : "The tables were not gathered; --resubmit writes them.";
        Messages.Say($"{Tally(movies)}. {next}");
        return hasFailures ? ExitCode.Failed : ExitCode.Done;
    }

    /// <summary>Returns when every job has left the queue, with the exit code that <c>run</c> would give.</summary>
    public static int Wait(Submission submission, CancellationToken cancellation)
    {
        using (var progress = new ProgressLine("Slurm"))
        {
            long start = Stopwatch.GetTimestamp();
            while (Ask(submission, cancellation) is { Length: > 0 } queue)
            {
                MovieStatus[] movies = SubmissionState.Of(submission, queue);
                progress.Report(Tally(movies), movies.Average(movie => movie.State >= MovieState.Done ? 1 : 0));

                // A short study answers quickly, and a long one does not burden the controller.
                if (cancellation.WaitHandle.WaitOne(
                    TimeSpan.FromSeconds(Math.Clamp(Stopwatch.GetElapsedTime(start).TotalSeconds / 20, 0.5, 30))))
                {
                    Messages.Say($"The jobs go on. `scancel --name {submission.JobName}` stops them.");
                    cancellation.ThrowIfCancellationRequested();
                }
            }
        }

        // The gathering job may have been cancelled too.
        return StudySession.Conclude(
            submission.Output,
            SubmissionState.IsGathered(submission)
                ? [.. SubmissionState.Of(submission, []).Select(movie => movie.Outcome)]
                : StudySession.Gather(submission));
    }

    // A busy controller fails to answer now and then.
    private static QueuedJob[] Ask(Submission submission, CancellationToken cancellation)
    {
        for (int missed = 0; ; missed++)
        {
            try
            {
                return new SlurmClient(cancellation).Queue(submission.JobName);
            }
            catch (InputException exception) when (missed < MostMissedAnswers && exception.InnerException is null)
            {
                Messages.Warn($"{exception.Message} Asking again.");
                cancellation.WaitHandle.WaitOne(TimeSpan.FromSeconds(1 + missed));
            }
        }
    }

    private static string Word(MovieState state) => state.ToString().ToLowerInvariant();

    private static string Tally(MovieStatus[] movies) =>
        string.Join(
            ", ",
            movies.CountBy(movie => movie.State).OrderBy(pair => pair.Key).Select(pair => $"{pair.Value} {Word(pair.Key)}"));
}
