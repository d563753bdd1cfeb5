using System.Text;

namespace AstroBeats.Studies;

internal enum MovieState
{
    Waiting,
    Running,
    Done,
    Failed,
}

/// <summary>Where one movie stands. The detail is its error, or why it waits.</summary>
internal sealed record MovieStatus(StudyMovie Movie, MovieState State, string Detail)
{
    public MovieOutcome Outcome => new(Movie, State == MovieState.Done ? null : Detail);
}

/// <summary>What has become of a submission's movies, from the note that each task leaves and from Slurm's queue.</summary>
internal static class SubmissionState
{
    private const string GatheredNote = "outcomes/gathered";

    /// <summary>Notes that a task has ended, with its error if it had one.</summary>
    public static void Record(Submission submission, int task, string? error) =>
        DiskFile.Write(NoteOf(submission, task), stream => stream.Write(Encoding.UTF8.GetBytes(error ?? "")));

    /// <summary>Every movie, in the study's order.</summary>
    /// <param name="submission">The study.</param>
    /// <param name="queue">
    /// Its jobs, asked for before this call so that a task which ends in between is not taken for lost.
    /// </param>
    public static MovieStatus[] Of(Submission submission, IEnumerable<QueuedJob> queue)
    {
        ILookup<(string, int?), QueuedJob> queued = queue.ToLookup(job => (job.Job, job.Task));
        MovieStatus[] movies = [.. submission.Movies.Select(movie => Finished(submission, movie))];
        for (int task = 0; task < submission.Tasks.Count; task++)
        {
            MovieStatus finished = movies[submission.Tasks[task]];
            string array = submission.Jobs.ElementAtOrDefault(task / submission.ArraySize) ?? "";
            string? note = File.Exists(NoteOf(submission, task)) ? File.ReadAllText(NoteOf(submission, task)) : null;
            movies[submission.Tasks[task]] = (note, queued[(array, task % submission.ArraySize)].FirstOrDefault()) switch
            {
                ("", _) => finished,
                (not null, _) => new(finished.Movie, MovieState.Failed, note),
                (_, { IsWaiting: true } job) => new(finished.Movie, MovieState.Waiting, $"job {array}_{job.Task}: {job.Reason}"),
                (_, { } job) => new(finished.Movie, MovieState.Running, $"job {array}_{job.Task}"),
                _ => new(finished.Movie, MovieState.Failed, Lost(SlurmJobs.LogOf(submission, task))),
            };
        }

        return movies;
    }

    /// <summary>Writes the study's tables, once no task is left.</summary>
    public static MovieOutcome[] Gather(Submission submission, ICollection<string> notes)
    {
        MovieOutcome[] outcomes = [.. Of(submission, []).Select(movie => movie.Outcome)];
        StudyTables.Write(submission.Output, outcomes, notes);
        DiskFile.Write(Path.Combine(submission.Folder, GatheredNote), _ => { });
        return outcomes;
    }

    public static bool IsGathered(Submission submission) => File.Exists(Path.Combine(submission.Folder, GatheredNote));

    // The folder may have been deleted, or run with other settings, since its task ended.
    private static MovieStatus Finished(Submission submission, StudyMovie movie)
    {
        try
        {
            return RunRecordReader.Find(movie.Folder) is { } record && RunKey.Difference(submission.Key, record.Study) is null
                && File.Exists(Path.Combine(movie.Folder, ResultFiles.Events))
                ? new(movie, MovieState.Done, "")
                : new(movie, MovieState.Failed, $"{movie.Folder} no longer holds this study's result.");
        }
        catch (InputException exception)
        {
            return new(movie, MovieState.Failed, exception.Message);
        }
    }

    private static string Lost(string log) => File.Exists(log)
        ? $"Its task was cancelled or killed, or ran out of time or memory. See {log}."
        : "Its task was cancelled before it started, or its node cannot write to the output folder.";

    private static string NoteOf(Submission submission, int task) => Path.Combine(submission.Folder, "outcomes", $"{task}.txt");
}
