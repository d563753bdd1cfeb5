namespace AstroBeats.Studies;

/// <summary>What the user asks of Slurm for each task. Null leaves the cluster's default.</summary>
internal sealed record SlurmRequest
{
    public string? Partition { get; init; }

    public string? Time { get; init; }

    public string? Memory { get; init; }

    public string? Account { get; init; }

    public int? Cpus { get; init; }

    public int? MostAtOnce { get; init; }

    /// <summary>Further options of sbatch, each as one word.</summary>
    public IReadOnlyList<string> Others { get; init; } = [];

    /// <summary>This request, with an earlier one's values where it has none.</summary>
    public SlurmRequest Over(SlurmRequest earlier) => new()
    {
        Partition = Partition ?? earlier.Partition,
        Time = Time ?? earlier.Time,
        Memory = Memory ?? earlier.Memory,
        Account = Account ?? earlier.Account,
        Cpus = Cpus ?? earlier.Cpus,
        MostAtOnce = MostAtOnce ?? earlier.MostAtOnce,
        Others = Others.Count > 0 ? Others : earlier.Others,
    };

    /// <summary>The options of sbatch that the tasks and the gathering job share.</summary>
    public IEnumerable<string> SharedOptions() =>
        new[] { ("partition", Partition), ("time", Time), ("mem", Memory), ("account", Account) }
            .Where(option => option.Item2 is not null).Select(option => $"--{option.Item1}={option.Item2}").Concat(Others);
}
