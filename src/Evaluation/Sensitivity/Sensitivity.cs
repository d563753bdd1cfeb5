using AstroBeats.Engine;

namespace AstroBeats.Evaluation;

/// <summary>How many of the events that were added at one amplitude were found.</summary>
/// <param name="Amplitude">Peak ΔF/F0 of the mean over the outline; NaN when the movie has no resting level to divide by.</param>
/// <param name="Snr">The median of their peaks over the pixel's noise.</param>
/// <param name="Injected">How many were added.</param>
/// <param name="Recovered">How many of those were matched.</param>
internal sealed record SensitivityLevel(double Amplitude, double Snr, int Injected, int Recovered)
{
    public double Recall => (double)Recovered / Injected;

    /// <summary>Wilson's 95% interval for the recall.</summary>
    public (double Low, double High) Interval
    {
        get
        {
            const double Z = 1.959964;
            double centre = Recovered + (Z * Z / 2);
            double half = Z * Math.Sqrt((Recovered * (1 - Recall)) + (Z * Z / 4));
            return (Math.Max(0, (centre - half) / (Injected + (Z * Z))), Math.Min(1, (centre + half) / (Injected + (Z * Z))));
        }
    }
}

/// <summary>The share of known events, added to the user's own movie, that a pipeline finds at each amplitude.</summary>
internal sealed record Sensitivity(IReadOnlyList<SensitivityLevel> Levels)
{
    private const int WantedPerLevel = 40;
    private const int MostRounds = 6;

    /// <summary>Runs the pipeline again on the movie with events added: once, or a few times if few events fit.</summary>
    /// <param name="run">The finished run, with its recording still open.</param>
    /// <param name="pipeline">The pipeline of that run.</param>
    /// <param name="threads">As for the runner.</param>
    /// <param name="progress">As for the runner.</param>
    /// <param name="cancellation">As for the runner.</param>
    public static Sensitivity Measure(
        Run run,
        Pipeline pipeline,
        int? threads = null,
        Action<RunProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        var injector = new Injector(run);
        var outcomes = new List<(Probe Probe, bool Found)>();
        for (int round = 0; round < MostRounds && outcomes.Count < WantedPerLevel * Injector.Levels; round++)
        {
            List<Probe> probes = injector.Plan(WantedPerLevel * Injector.Levels - outcomes.Count);
            if (probes.Count == 0)
            {
                break;
            }

            using Recording recording = run.Recording.Showing(injector.Inject(probes));
            Events found = new Runner(recording, threads).Run(pipeline, progress, cancellation).Result.Events;
            HashSet<string> recovered =
            [
                .. Matching
                    .Match(probes.ConvertAll(probe => probe.Truth), found, injector.Tolerance)
                    .Select(pair => pair.True.Id),
            ];
            outcomes.AddRange(probes.Select(probe => (probe, recovered.Contains(probe.Truth.Id))));
        }

        return new Sensitivity(
            [.. outcomes.GroupBy(outcome => outcome.Probe.Level).OrderBy(level => level.Key).Select(level => new SensitivityLevel(
            level.First().Probe.Truth.Amplitude,
            Sample.Of(level.Select(outcome => outcome.Probe.Truth.Snr)).Median,
            level.Count(),
            level.Count(outcome => outcome.Found)))]);
    }

    /// <summary>The table for <see cref="ResultFiles.Sensitivity"/>. Its first column is what the levels were set by.</summary>
    public Table ToTable()
    {
        int first = Levels.Any(level => double.IsNaN(level.Amplitude)) ? 1 : 0;
        string[] columns = [FlashTruth.Amplitude, FlashTruth.Snr, "injected", "recovered", "recall", "recall_low", "recall_high"];
        return new Table(columns[first..], Levels.Select(level => new object?[]
        {
            level.Amplitude, level.Snr, level.Injected, level.Recovered, level.Recall, level.Interval.Low, level.Interval.High,
        }[first..]));
    }

    /// <summary>The levels as aligned lines, or why there are none.</summary>
    public string ToText() => Levels.Count == 0
        ? "No event could be added: the movie has no noisy place that is clear of its own events.\n"
        : TextTable.Format(
            [
                ["ΔF/F0", "SNR", "injected", "recovered", "share"],
                .. Levels.Select(level => (string[])
                [
                    TextTable.Number(level.Amplitude), TextTable.Number(level.Snr), $"{level.Injected}", $"{level.Recovered}",
                    TextTable.Percent(level.Recall),
                ]),
            ],
            0);
}
