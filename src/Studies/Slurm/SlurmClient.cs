using System.ComponentModel;
using System.Globalization;

namespace AstroBeats.Studies;

/// <summary>A job, or one task of an array, that is still in the queue.</summary>
/// <param name="Job">The job's id, or its array's.</param>
/// <param name="Task">Its index in the array; null for a plain job.</param>
/// <param name="IsWaiting">Whether it has yet to start.</param>
/// <param name="Reason">Why it waits, in Slurm's words.</param>
internal sealed record QueuedJob(string Job, int? Task, bool IsWaiting, string Reason);

/// <summary>Slurm, through its own commands. It needs no accounting database.</summary>
internal sealed class SlurmClient(CancellationToken cancellation)
{
    /// <summary>Slurm's own MaxArraySize, for a dry run away from the cluster.</summary>
    public const int UsualArraySize = 1001;

    /// <summary>The most tasks that one array may hold.</summary>
    public int ArraySize() => ArraySizeIn(Call("scontrol", ["show", "config"]));

    public static int ArraySizeIn(string configuration)
    {
        string[] words = configuration.Split([' ', '\t', '\r', '\n', '=', ','], StringSplitOptions.RemoveEmptyEntries);
        int? After(string name) =>
            Array.IndexOf(words, name) is >= 0 and int at ? Number(words.ElementAtOrDefault(at + 1)) : null;
        return Math.Min(After("MaxArraySize") ?? UsualArraySize, After("max_array_tasks") ?? int.MaxValue) is > 0 and int size
            ? size
            : throw new InputException("Slurm", "This cluster allows no job arrays.", "Use `astrobeats run` inside one job.");
    }

    /// <summary>
    /// Submits a job and gives its id. It cannot be cancelled half way, which would leave a job that nobody knows of.
    /// </summary>
    public static string Submit(IEnumerable<string> arguments)
    {
        // The id may follow a site's own notices, and is followed by ";cluster" in a federation.
        string answer = Call("sbatch", arguments, CancellationToken.None);
        return answer.Split('\n', StringSplitOptions.TrimEntries)
            .Select(line => line.Split(';')[0])
            .LastOrDefault(id => Number(id) > 0)
            ?? throw new InputException("sbatch", $"It gave no job id: '{answer.Trim()}'.", "Look for the job with squeue.");
    }

    public static void Cancel(IEnumerable<string> jobs) => Call("scancel", jobs, CancellationToken.None);

    /// <summary>Asks by name, because Slurm refuses the id of a job that it has forgotten.</summary>
    public QueuedJob[] Queue(string jobName) =>
    [
        .. from line in Call(
            "squeue", ["--noheader", "--array", "--all", $"--name={jobName}", "--states=all", "--format=%F|%K|%t|%r"]).Split('\n')
           let cells = line.Split('|', StringSplitOptions.TrimEntries)
           where cells is [_, _, not ("CD" or "F" or "CA" or "TO" or "OOM" or "NF" or "BF" or "DL" or "PR" or "RV"), _]
           select new QueuedJob(cells[0], Number(cells[1]), cells[2] == "PD", cells[3]),
    ];

    private static int? Number(string? text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int value) ? value : null;

    private static string Call(string program, IEnumerable<string> arguments, CancellationToken cancellation)
    {
        try
        {
            ToolOutcome outcome = Tool.Run(program, arguments, null, cancellation);
            string complaint = outcome.Error.Trim().Replace($"{program}: error: ", "", StringComparison.Ordinal);
            return outcome.ExitCode == 0 ? outcome.Output : throw new InputException(
                program,
                $"Slurm answered: {complaint.ReplaceLineEndings("; ").TrimEnd('.')}.",
                "Check the Slurm options, and the cluster with sinfo.");
        }
        catch (Win32Exception exception)
        {
            throw new InputException(
                program, "It is not on the PATH.", "Do this on a login node of the cluster, or use `astrobeats run`.", exception);
        }
    }

    private string Call(string program, IEnumerable<string> arguments) => Call(program, arguments, cancellation);
}
