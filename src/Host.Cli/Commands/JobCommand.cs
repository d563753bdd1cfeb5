using System.CommandLine;
using AstroBeats.Engine;

namespace AstroBeats.Host.Cli;

/// <summary>What the job scripts of <c>submit</c> call.</summary>
internal sealed class JobCommand : CliCommand
{
    private readonly Argument<string> folder = new("SUBMISSION") { Description = "A numbered folder of _slurm." };
    private readonly Option<int?> task = SharedOptions.Make<int?>(
        "--task",
        "N",
        "The task to run. Without it, gather the tables.");

    public JobCommand()
        : base("job", "Run one job of a submitted study.")
    {
        Hidden = true;
        Add(folder);
        Add(task);
    }

    public override int Run(Invocation call)
    {
        var submission = Submission.Read(call.Get(folder));
        if (call.AtLeast(0, task) is not { } index)
        {
            return StudySession.Conclude(submission.Output, StudySession.Gather(submission));
        }

        if (index >= submission.Tasks.Count)
        {
            throw new UsageException(
                $"--task cannot be {index}: the submission has {StudySession.Count(submission.Tasks.Count, "task")}.");
        }

        try
        {
            Analyse(
                submission,
                submission.Movies[submission.Tasks[index]],
                StudyOptions.Restore(submission, call, keepsForce: true));
            SubmissionState.Record(submission, index, null);
            return ExitCode.Done;
        }
        catch (Exception exception) when (!call.Cancellation.IsCancellationRequested)
        {
            SubmissionState.Record(submission, index, Failures.Describe(exception));
            throw;
        }
    }

    private static void Analyse(Submission submission, StudyMovie movie, Invocation saved)
    {
        Study study = StudyOptions.Load(saved, hasTables: true, mostThreads: Processors.Allowed);
        if (RunKey.Difference(submission.Key, study.Key) is { } part)
        {
            throw new InputException(
                movie.Path, $"The {part} changed after the study was submitted.", "Use --resubmit to run it as it is now.");
        }

        Messages.Say($"{movie.Path} on {Environment.MachineName}, with {StudySession.Count(study.Threads, "thread")}.");
        new StudySession(study, saved).Process(movie, movie.Name, null, logsEveryStep: true);
    }
}
