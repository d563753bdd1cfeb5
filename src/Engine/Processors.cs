using System.Globalization;

namespace AstroBeats.Engine;

internal static class Processors
{
    /// <summary>
    /// The processors that this process may use. The runtime knows of affinity masks and cgroups,
    /// but a cluster that enforces neither states its allocation only in the environment.
    /// </summary>
    public static int Allowed =>
        Math.Min(Environment.ProcessorCount, Stated("SLURM_CPUS_PER_TASK") ?? Stated("SLURM_CPUS_ON_NODE") ?? int.MaxValue);

    private static int? Stated(string variable) =>
        int.TryParse(Environment.GetEnvironmentVariable(variable), CultureInfo.InvariantCulture, out int count) && count > 0
            ? count
            : null;
}
