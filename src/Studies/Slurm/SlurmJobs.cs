using System.Text;

namespace AstroBeats.Studies;

/// <summary>
/// The jobs of a submission: as many arrays as the cluster's limit calls for, then one that gathers the tables.
/// </summary>
/// <param name="submission">The study.</param>
/// <param name="program">The words that start AstroBeats.</param>
internal sealed class SlurmJobs(Submission submission, IReadOnlyList<string> program)
{
    private const string TaskScript = "task.sh";
    private const string GatherScript = "gather.sh";

    /// <summary>A word as a POSIX shell reads it back unchanged.</summary>
    public static string Quote(string word) =>
        word.Length > 0 && word.All(c => char.IsAsciiLetterOrDigit(c) || "-_./:=%,+".Contains(c, StringComparison.Ordinal))
            ? word
            : $"'{word.Replace("'", "'\\''", StringComparison.Ordinal)}'";

    /// <summary>The log of a task, which Slurm names by its array and its index there.</summary>
    public static string LogOf(Submission submission, int task) =>
        Path.Combine(submission.Folder, $"task-{task / submission.ArraySize}-{task % submission.ArraySize}.log");

    /// <summary>Writes the scripts and submits every job or none. Gives the submission with its job ids.</summary>
    public Submission Submit()
    {
        submission.Save();
        var jobs = new List<string>();
        try
        {
            foreach (var (name, text) in Scripts())
            {
                DiskFile.Write(Path.Combine(submission.Folder, name), stream => stream.Write(Encoding.UTF8.GetBytes(text)));
            }

            Queue(jobs, SlurmClient.Submit);
        }
        catch (InputException)
        {
            if (jobs.Count > 0)
            {
                SlurmClient.Cancel(jobs);
            }

            Directory.Delete(submission.Folder, recursive: true);
            throw;
        }

        Submission submitted = submission with { Jobs = jobs };
        submitted.Save();
        return submitted;
    }

    /// <summary>The scripts, and the calls of sbatch with JOB1, JOB2 and so on for the ids that they would give.</summary>
    public string Describe()
    {
        var text = new StringBuilder(
            string.Concat(Scripts().Select(script => $"# ---- {script.Name}\n{script.Text}\n")) + "# ---- commands\n");
        var jobs = new List<string>();
        Queue(jobs, arguments =>
        {
            text.Append("sbatch ").AppendJoin(' ', arguments.Select(Quote)).Append('\n');
            return $"JOB{jobs.Count + 1}";
        });
        return text.ToString();
    }

    private (string Name, string Text)[] Scripts()
    {
        string start = $"exec {string.Join(' ', program.Append("job").Append(submission.Folder).Select(Quote))}";
        const string Header = "#!/bin/sh\nexport DOTNET_PROCESSOR_COUNT=\"${SLURM_CPUS_PER_TASK:-1}\"\n";
        return
        [
            (TaskScript, $"{Header}{start} --task \"$(($1 + SLURM_ARRAY_TASK_ID))\"\n"),
            (GatherScript, $"{Header}{start}\n"),
        ];
    }

    // Slurm expands % in the whole path of a log, and after a backslash expands nothing, so that all tasks would share one.
    private string LogOption(string pattern) =>
        !submission.Folder.Contains('\\', StringComparison.Ordinal)
            ? $"--output={submission.Folder.Replace("%", "%%", StringComparison.Ordinal)}/{pattern}"
            : throw new InputException(
                submission.Output,
                "Slurm cannot write logs to a path with a backslash.",
                "Choose another -o.");

    private void Queue(List<string> jobs, Func<string[], string> sbatch)
    {
        SlurmRequest request = submission.Request;
        string[] shared =
        [
            "--parsable", .. request.SharedOptions(), $"--job-name={submission.JobName}", $"--chdir={submission.Folder}",
            "--export=ALL", "--ntasks=1",
        ];
        for (int first = 0; first < submission.Tasks.Count; first += submission.ArraySize)
        {
            // Slurm caps each array by itself, so under a cap the arrays take turns.
            string[] turn = request.MostAtOnce is not null && jobs.Count > 0 ? [$"--dependency=afterany:{jobs[^1]}"] : [];
            int count = Math.Min(submission.ArraySize, submission.Tasks.Count - first);
            jobs.Add(sbatch(
            [
                .. shared, .. turn, $"--cpus-per-task={request.Cpus ?? 1}",
                $"--array=0-{count - 1}{(request.MostAtOnce is { } most ? $"%{most}" : "")}",
                LogOption($"task-{jobs.Count}-%a.log"), Path.Combine(submission.Folder, TaskScript), $"{first}",
            ]));
        }

        jobs.Add(sbatch(
        [
            .. shared, $"--dependency=afterany:{string.Join(':', jobs)}", "--cpus-per-task=1",
            LogOption("gather.log"), Path.Combine(submission.Folder, GatherScript),
        ]));
    }
}
