using System.CommandLine;
using AstroBeats.Engine;
using static AstroBeats.Host.Cli.SharedOptions;

namespace AstroBeats.Host.Cli;

/// <summary>The options that <c>submit</c> passes on to Slurm.</summary>
internal static class SlurmOptions
{
    // The arrays, their order and their logs depend on these.
    private static readonly string[] Reserved =
        ["--array", "--dependency", "--job-name", "--chdir", "--output", "--wait", "--wrap", "--clusters"];

    private static readonly Option<string> Partition = Make<string>("--partition", "NAME", "The Slurm partition.");
    private static readonly Option<string> Time =
        Make<string>("--time", "TIME", "The time limit for one movie, such as 10 (minutes) or 1:30:00.");
    private static readonly Option<string> Memory = Make<string>(
        "--mem",
        "SIZE",
        "The memory for one movie, such as 2G.",
        "--memory");
    private static readonly Option<string> Account = Make<string>("--account", "NAME", "The account to charge.");
    private static readonly Option<int?> Cpus =
        Make<int?>("--cpus-per-task", "N", "The processors for one movie. [default: --threads, or 1]");
    private static readonly Option<int?> MostAtOnce = Make<int?>(
        "--max-concurrent",
        "N",
        "Run at most this many movies at once.");
    private static readonly Option<string[]> Others =
        Make<string[]>("--sbatch", "--NAME=VALUE", "Any other long option of sbatch. May be repeated.");

    public static Option[] All => [Partition, Time, Memory, Account, Cpus, MostAtOnce, Others];

    public static SlurmRequest Read(Invocation call) => new()
    {
        Partition = call.Get(Partition),
        Time = call.Get(Time),
        Memory = call.Get(Memory),
        Account = call.Get(Account),
        Cpus = call.AtLeast(1, Cpus) ?? call.AtLeast(1, Threads),
        MostAtOnce = call.AtLeast(1, MostAtOnce),
        Others = Array.ConvertAll(call.Get(Others) ?? [], Checked),
    };

    private static string Checked(string option) =>
        option is not ['-', '-', _, ..]
            ? throw new UsageException($"--sbatch cannot be '{option}': give one long option, as in --sbatch --qos=short.")
        : Reserved.Contains(option.Split('=')[0])
            ? throw new UsageException($"--sbatch cannot be '{option}': submit decides that itself.")
        : option;
}
