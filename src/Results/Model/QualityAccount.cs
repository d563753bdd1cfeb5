using System.Globalization;

namespace AstroBeats.Results;

/// <summary>What was found wrong with a movie and what was done about it, in plain words, for every front end.</summary>
internal sealed class QualityAccount(MovieResult result)
{
    private const int MostKinds = 12;
    private const int MostOccasions = 4;

    public IReadOnlyList<ArtefactGroup> Groups { get; } = ArtefactGroup.Of(result.Facts);

    public static bool IsSaturated(Transient transient) => transient[EventColumns.Saturated] > 0;

    /// <summary>The share of the recording's voxels that was left out.</summary>
    public static double ShareLeftOut(MovieResult result) =>
        ArtefactGroup.ShareCovered(result.Facts, result.Facts.Artefacts.LeftOut, result.Facts.Bounds.Frames);

    public static string Done(Treatment treatment) => treatment switch
    {
        Treatment.LeftOut => "left out",
        Treatment.Corrected => "corrected",
        _ => "not corrected",
    };

    /// <summary>Such as "4.2%". Only nothing is 0% and only everything is 100%.</summary>
    public static string Percent(double share) => (100 * share) switch
    {
        > 0 and < 0.1 => "under 0.1%",
        > 99 and < 99.9999 => "over 99%",
        double percent => percent.ToString(percent < 10 ? "0.#" : "0", CultureInfo.InvariantCulture) + "%",
    };

    /// <summary>Such as "frame 7" or "frames 7 to 12".</summary>
    public static string FrameText(int start, int end) => (end - start == 1 ? "frame " : "frames ") + Span((start, end));

    /// <summary>Such as "3 times, 2.4 s in all, at frames 0 to 7, 290 and 595 to 599".</summary>
    public static string When(ArtefactGroup group)
    {
        IReadOnlyList<(int Start, int End)> runs = group.Frames.Runs;
        if (group.IsThroughout)
        {
            return "throughout";
        }

        if (runs is [var only])
        {
            return $"once, for {Number(group.Seconds)} s, at {FrameText(only.Start, only.End)}";
        }

        List<string> listed = [.. runs.Take(MostOccasions).Select(Span)];
        if (runs.Count > MostOccasions)
        {
            listed.Add($"{runs.Count - MostOccasions} more up to {runs[^1].End - 1}");
        }

        string frames = $"{string.Join(", ", listed.SkipLast(1))} and {listed[^1]}";
        return $"{runs.Count} times, {Number(group.Seconds)} s in all, at frames {frames}";
    }

    /// <summary>Such as "100, measured from the movie".</summary>
    public static string Offset(CameraModel camera) => camera.Source switch
    {
        _ when camera.IsRelative => "none, as the movie is already ΔF/F0",
        OffsetSource.Measured => $"{Number(camera.Offset)}, measured from the movie",
        OffsetSource.Given => $"{Number(camera.Offset)}, as you gave it",
        _ => $"{Number(camera.Offset)}, assumed because the movie cannot tell",
    };

    /// <summary>A sentence for each finding. There are none for a recipe that checks nothing.</summary>
    public IEnumerable<string> Sentences()
    {
        foreach (ArtefactGroup group in Groups.Take(MostKinds))
        {
            string place = group.FieldShare < 1 ? $", in {Percent(group.FieldShare)} of the field" : "";
            string share = group.IsThroughout && group.Share == group.FieldShare ? ""
                : $" ({Percent(group.Share)} of the recording)";
            yield return $"{Capital(Done(group.Treatment))}: {group.Kind}, {When(group)}{place}{share}.";
        }

        if (Groups.Count > MostKinds)
        {
            yield return $"{Groups.Count - MostKinds} more kinds of artefact are in {ResultFiles.Artefacts}.";
        }

        if (Groups.Any(group => !group.IsThroughout) && result.Record.Input.Selection.FirstFrame is > 0 and int first)
        {
            yield return $"These frames count from frame {first} of the file, as the events' do.";
        }

        if (result.ActionPotentials.Count(spike => spike.Cell is not null) is > 0 and int local)
        {
            string flashes = local == 1 ? "1 action potential lights" : $"{local} action potentials light";
            yield return $"{flashes} only part of the field. The rest was still searched.";
        }

        if (Groups.Any(group => group.Treatment == Treatment.LeftOut))
        {
            string seen = $"{Number(result.Figures.ObservedSeconds)} s of {Number(result.Facts.Clock.Duration)} s";
            yield return $"Events could be seen in {seen}, and rates are over that time.";
        }

        if (result.Camera is { } camera)
        {
            yield return $"Camera offset: {Offset(camera)}.";
        }
    }

    /// <summary>One line for a movie of a study; empty when there is nothing to say.</summary>
    public string Brief()
    {
        List<string> parts = [.. Groups.Take(MostKinds).GroupBy(group => group.Treatment).Select(alike =>
            $"{Done(alike.Key)}: {string.Join(", ", alike.Select(group => $"{group.Kind} ({Percent(group.Share)})"))}")];
        if (result.Events.Count(IsSaturated) is > 0 and int saturated)
        {
            parts.Add($"{saturated} saturated");
        }

        if (result.Camera is { IsRelative: false } camera)
        {
            parts.Add($"camera offset {Number(camera.Offset)} ({camera.Source.ToString().ToLowerInvariant()})");
        }

        return parts.Count == 0 ? "" : Capital(string.Join("; ", parts)) + ".";
    }

    private static string Span((int Start, int End) run) =>
        run.End - run.Start == 1 ? $"{run.Start}" : $"{run.Start} to {run.End - 1}";

    private static string Capital(string text) => char.ToUpperInvariant(text[0]) + text[1..];

    private static string Number(double value) =>
        (value + 0).ToString(Math.Abs(value) >= 100 ? "0" : "G3", CultureInfo.InvariantCulture);
}
