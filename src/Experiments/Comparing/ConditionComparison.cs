namespace AstroBeats.Experiments;

/// <summary>The figures of each row of a design, side by side.</summary>
internal static class ConditionComparison
{
    /// <summary>A column for each group, or for each group in each phase.</summary>
    public static Comparison Of(Design design, IReadOnlyList<Stretch> stretches)
    {
        var variables = new Variables(stretches);
        string[] measurements = [.. variables.Measurements];
        string[] kinds = [.. variables.Kinds];
        Measure[] measures =
        [
            new(Variables.Rate, "Events a minute"),
            new(ResultSummary.PerMinutePerMicron, "Events a minute per µm"),
            new(ResultSummary.Sites, "Active sites"),
            .. measurements.Except(Variables.OfImaging).Select(name => new Measure(Median(name), Variables.LabelOf(name))),
            .. kinds.Select(kind => new Measure(ResultSummary.PerMinuteOf(kind), $"Events a minute, {kind}")),
            new(ResultSummary.Events, "Events") { IsTested = false },
            new(ResultSummary.ActionPotentials, "Action potentials") { IsTested = false },
            new(SummaryNames.FalseDiscoveryRate, "Estimated false discovery rate") { IsShare = true, IsTested = false },
            .. measurements.Intersect(Variables.OfImaging).Select(name => new Measure(Median(name), name) { IsTested = false }),
            .. design.IsPlain
                ? []
                : new Measure[] { new(ResultSummary.ObservedSeconds, "Observed time (s)") { IsTested = false } },
        ];
        Observation[] observations =
        [
            .. stretches.Select(stretch => new Observation(
                $"{stretch.Row.Group} {stretch.Row.Phase}".Trim(), stretch.Film.Name, ValuesOf(stretch, measurements, kinds))),
        ];
        return new Comparison("group", measures, observations);
    }

    /// <summary>The table of movies, with the design's other columns after its own.</summary>
    public static Table MovieTable(Experiment experiment, Comparison comparison)
    {
        Table plain = comparison.MovieTable;
        object?[] Row(object?[] cells, DesignRow row) =>
        [
            experiment.Design.GroupAsListed(row.Group, row.Phase), .. cells[1..],
            row.Subject, row.Phase, row.Batch, row.Frames.ToString(), row.Region,
        ];
        return new Table(
            [.. plain.Columns, "subject", "phase", "batch", "frames", "region"],
            plain.Rows.Zip(experiment.Stretches.Select(stretch => stretch.Row), Row));
    }

    /// <summary>The summary, with the phase in a column of its own.</summary>
    public static Table SummaryTable(Experiment experiment, Comparison comparison)
    {
        Table plain = comparison.SummaryTable;
        ILookup<string, DesignRow> rows = experiment.Design.Rows.ToLookup(row => $"{row.Group} {row.Phase}".Trim());
        object?[] Row(object?[] cells)
        {
            DesignRow row = rows[(string)cells[1]!].First();
            return [cells[0], experiment.Design.GroupAsListed(row.Group, row.Phase), .. cells[2..], row.Phase];
        }

        return new Table([.. plain.Columns, "phase"], plain.Rows.Select(Row));
    }

    private static string Median(string measurement) => Variables.MedianPrefix + measurement;

    private static Dictionary<string, double> ValuesOf(Stretch stretch, string[] measurements, string[] kinds)
    {
        MovieResult result = stretch.Film.Result;
        Figures figures = stretch.Part.Figures;
        Dictionary<string, double> values = ResultSummary.Of(figures);
        values[ResultSummary.ActionPotentials] =
            result.ActionPotentials.Count(spike => spike.Frame >= stretch.Start && spike.Frame < stretch.End);
        values[SummaryNames.FalseDiscoveryRate] = result.FalseDiscoveryRate;
        foreach (string kind in kinds)
        {
            values.TryAdd(ResultSummary.PerMinuteOf(kind), MovieClock.PerMinute(0, figures.ObservedSeconds));
        }

        foreach (string measurement in measurements)
        {
            values[Median(measurement)] = Sample.Of(stretch.Events.Select(transient => transient[measurement])).Median;
        }

        return values;
    }
}
