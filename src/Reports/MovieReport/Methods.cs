using AstroBeats.Formats;

namespace AstroBeats.Reports;

/// <summary>A paragraph for a paper's methods, and the record behind it.</summary>
internal static class Methods
{
    public static string Of(Subject subject)
    {
        RunRecord record = subject.Result.Record;
        var stages = new Table(
            ["Stage", "Plugin", "Parameters", "Seconds"],
            record.Stages.Select(stage =>
                new object?[]
                {
                    stage.Name,
                    $"{stage.Plugin} {stage.PluginVersion}",
                    Parameters(stage),
                    Math.Round(stage.Seconds, 3),
                }));
        InputRecord input = record.Input;
        return $"<div class=\"card\" id=\"paragraph\">{Html.Paragraph(Paragraph(subject))}"
            + $"{Html.Note("One click selects the paragraph.")}</div>"
            + Html.Figure(
                "Record",
                Html.Table(stages),
                $"{input.Path}: {input.Format}, {input.SampleType}, fingerprint {input.Fingerprint}.");
    }

    public static string Paragraph(Subject subject)
    {
        MovieResult result = subject.Result;
        string estimate = result.FalseDiscoveryRate is double rate && double.IsFinite(rate)
            ? $", with an estimated false discovery rate of {Html.Number(Math.Round(100 * rate, 1))}%"
            : "";
        return $"Calcium transients were detected with AstroBeats {result.Record.Version}, "
            + "an implementation of the Astro-BEATS method (Fan et al.), "
            + $"using the {subject.Recipe} recipe on {subject.TimeScale} "
            + $"of {subject.SpaceScale}{Part(result.Record.Input.Selection)}. "
            + $"The stages and their parameters were as follows. {string.Concat(result.Record.Stages.Select(Sentence))}"
            + $"This gave {Html.Count(result.Detected.Count, "event")} "
            + $"and {Html.Count(result.ActionPotentials.Count, "action potential")} "
            + $"in {Html.Number(subject.Seconds)} s{estimate}. "
            + (result.IsReviewed ? $"After manual review ({result.Review.Tally()}), {result.Figures.Events} remained. " : "")
            + Exclusions(result.Record.Input.Excluded)
            + $"Frequencies are over the {Html.Number(result.Figures.ObservedSeconds)} s in which events could be seen, "
            + "which leaves out action potentials and excluded parts of the movie.";
    }

    private static string Exclusions(FrameRanges excluded)
    {
        string frames = string.Join(", ", excluded.Runs.Select(run => QualityAccount.FrameText(run.Start, run.End)));
        return excluded.Count == 0 ? "" : $"The analysis excluded {frames} of the file, counting from 0. ";
    }

    private static string Part(MovieSelection selection)
    {
        string?[] parts =
        [
            selection.Channel is { } channel ? $"channel {channel}" : null,
            selection.Position is { } position ? $"position {position}" : null,
            selection.Plane is { } plane ? $"plane {plane}" : null,
            selection.FirstFrame is > 0 and int first ? $"from frame {first} of the file" : null,
        ];
        return string.Join(", ", parts.OfType<string>()) is { Length: > 0 } text ? $" ({text}, counting from 0)" : "";
    }

    // A description starts with a verb, as in "Groups bright voxels into events."
    private static string Sentence(StageRecord stage)
    {
        string action = stage.Description.Split(". ")[0].TrimEnd('.');
        string parameters = Parameters(stage);
        action = action.Length > 1 ? char.ToLowerInvariant(action[0]) + action[1..] : "was run";
        return parameters.Length > 0 ? $"{stage.Name} {action} ({parameters}). " : $"{stage.Name} {action}. ";
    }

    private static string Parameters(StageRecord stage) =>
        string.Join(", ", stage.Parameters.Keys.Where(name => stage.Parameters[name].Length > 0)
        .Select(name => $"{name} = {stage.Parameters[name]} {stage.Units.GetValueOrDefault(name)}".TrimEnd()));
}
