using System.CommandLine;
using AstroBeats.Engine;
using AstroBeats.Evaluation;

namespace AstroBeats.Host.Cli;

internal sealed class EvaluateCommand : CliCommand
{
    private readonly Argument<string> result = new("RESULT")
    {
        Description = "A movie's result folder, or any table of detections.",
    };
    private readonly Option<bool> json = SharedOptions.Flag("--json", "Print the scores as JSON.");

    public EvaluateCommand()
        : base("evaluate", "Score a result against the true events, and list the matched, false and missed ones.")
    {
        Add(result);
        AddOptions([.. TruthOptions.All, json, SharedOptions.Output, SharedOptions.Plugins, SharedOptions.Threads]);
    }

    public override int Run(Invocation call)
    {
        string truthPath = TruthOptions.OnePerMovie(call, TruthOptions.Truth, 1)[0]
            ?? throw new UsageException("Give the true events with --truth FILE.");
        string? outlines = TruthOptions.OnePerMovie(call, TruthOptions.Outlines, 1)[0];
        Tolerance tolerance = TruthOptions.ToleranceOf(call);

        var found = FoundEvents.Read(call.Get(result), call.Cancellation);
        GroundTruth truth = TruthReader.Read(truthPath, TruthOptions.Apply(call, found.Context, outlines), call.Cancellation);
        Messages.Say(
            $"Read {truthPath} as {truth.Format}{(truth.OutlineFile is null ? "" : $", and outlines from {truth.OutlineFile}")}."
        );
        truth = WithStrength(call, truth, found.Record);
        var score = Score.Of(truth.Events, found.Events, tolerance);
        found.Warnings.Concat(truth.Warnings).Concat(TruthAdvice.For(score, tolerance)).ToList().ForEach(Messages.Warn);

        var report = new ScoreReport(
            score,
            truth,
            found.ActionPotentials,
            found.Record?.Summary.GetValueOrDefault(SummaryNames.FalseDiscoveryRate, double.NaN) ?? double.NaN);
        Console.Out.Write(call.Get(json) ? report.ToJson() + "\n" : report.ToText());

        string list = Path.Combine(call.Output(found.Folder), EvaluationFile.Name);
        try
        {
            EvaluationFile.Save(EvaluationFile.ToTable(score, found.IdOf), list, [truthPath, call.Get(result)]);
            Messages.Say($"The matched, false and missed events are in {list}.");
        }
        catch (InputException exception) when (call.Get(SharedOptions.Output) is null)
        {
            // Somebody else's result can still be scored.
            Messages.Warn($"{exception.Message} -o DIR puts the list of events there.");
        }

        return ExitCode.Done;
    }

    // Annotations say where events are, not how strong; the movie does, if it is still there.
    private static GroundTruth WithStrength(Invocation call, GroundTruth truth, RunRecord? record)
    {
        if (record is null || truth.Events.Count == 0 || truth.Events.Any(target => double.IsFinite(target.Snr)))
        {
            return truth;
        }

        try
        {
            using var recording =
                Recording.Open(record.Input.Path, new RecordingOptions { Selection = record.Input.Selection }, call.Readers);
            return recording.Input.Fingerprint == record.Input.Fingerprint
                ? Patch.WithStrength(truth, recording.Movie, call.Threads, call.Cancellation)
                : truth.Warn($"Recall by strength is left out, because {record.Input.Path} has changed since the run.");
        }
        catch (InputException)
        {
            return truth.Warn($"Recall by strength is left out, because the movie {record.Input.Path} cannot be read.");
        }
    }
}
