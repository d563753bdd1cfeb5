namespace AstroBeats.Results;

/// <summary>The tables of a result folder, apart from the <see cref="EventTables"/>.</summary>
internal static class ResultTables
{
    /// <summary>What starts the columns of <c>artefacts.csv</c> that give a box on the reference image.</summary>
    public const string ReferencePrefix = "reference_";

    /// <summary>The page of <c>cells.tif</c>, from 1, that shows where an action potential hides events.</summary>
    public const string Cell = "cell";

    private static readonly string[] Sides = ["top", "left", "height", "width"];

    /// <summary>How a value of an enum is written, such as "left-out".</summary>
    public static string Word(Enum value) => System.Text.Json.JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    public static Table ActionPotentials(MovieResult result)
    {
        int?[] cells = MaskImages.CellNumbers(result.ActionPotentials);
        return new Table(
            ["id", "frame", "time_s", "first_frame", "last_frame", "coverage", Cell],
            result.ActionPotentials.Select((spike, index) => new object?[]
            {
                index + 1, spike.Frame, result.SecondsAtFrame(spike.Frame), spike.FirstFrame, spike.LastFrame, spike.Coverage,
                cells[index],
            }));
    }

    public static Table Artefacts(MovieResult result)
    {
        static object?[] Cells(Region region) => [region.Top, region.Left, region.Height, region.Width];
        object?[] Row(Artefact artefact, int index)
        {
            Box box = artefact.Where;
            return
            [
                index + 1, artefact.Kind, Word(artefact.Treatment), result.SecondsAtFrame(box.Start), box.Start, box.End - 1,
                .. Cells(result.Artefacts[index].Where.Region), .. Cells(box.Region),
            ];
        }

        string[] columns = ["id", "kind", "treatment", "time_s", "first_frame", "last_frame", .. Sides];
        return new Table([.. columns, .. Sides.Select(side => ReferencePrefix + side)], result.Facts.Artefacts.Select(Row));
    }

    public static Table Traces(Events events, MovieClock clock)
    {
        IEnumerable<object?[]> Rows()
        {
            foreach (Transient transient in events)
            {
                for (int i = 0; transient.Trace is { } trace && i < trace.DeltaFOverF0.Length; i++)
                {
                    int frame = trace.Start + i;
                    yield return [transient.Id, frame, clock.SecondsAt(frame), trace.DeltaFOverF0.Span[i], trace.F0];
                }
            }
        }

        return new Table(["id", "frame", "time_s", "dff", "f0"], Rows());
    }

    public static Table Sites(MovieResult result)
    {
        bool hasRegions = result.Regions.Names.Count > 0;
        ILookup<double, Transient> members = result.Events.ToLookup(transient => transient[EventColumns.Site]);
        object?[] Row(Site site)
        {
            object?[] cells =
            [
                site.Id, site.Y, site.X, site.Kind, site.EventCount, site.FrequencyPerMinute, site.MeanAmplitude,
                result.Observed.SecondsAt(site.Y, site.X), result.IsReviewed ? 1 : 0,
            ];
            string? region = members[site.Id].GroupBy(result.RegionOf).MaxBy(group => group.Count())?.Key;
            return hasRegions ? [.. cells, region] : cells;
        }

        string[] columns =
        [
            "site", "y", "x", "kind", ResultSummary.Events, ResultSummary.PerMinute, "mean_amplitude_dff",
            ResultSummary.ObservedSeconds, ResultSummary.Reviewed,
        ];
        return new Table(hasRegions ? [.. columns, "region"] : columns, result.Sites!.Select(Row));
    }

    public static Table Drift(Drift drift) =>
        new(["frame", "y_px", "x_px"], drift.Select((shift, frame) => new object?[] { frame, shift.Y, shift.X }));

    /// <summary>One row, so that the summaries of many movies can be stacked.</summary>
    public static Table Summary(MovieResult result, string movie)
    {
        Dictionary<string, object?> cells = SummaryCells(result);
        return new Table(["movie", .. cells.Keys], [[movie, .. cells.Values]]);
    }

    /// <summary>The summary's figures, and the words that go with them.</summary>
    public static Dictionary<string, object?> SummaryCells(MovieResult result)
    {
        Dictionary<string, object?> cells = result.Summary.ToDictionary(figure => figure.Key, object? (figure) => figure.Value);
        if (result.Camera is { } camera)
        {
            cells["camera_offset_source"] = Word(camera.Source);
        }

        return cells;
    }

    /// <summary>A row for each of the user's regions. Its label is its value in <c>regions.tif</c>.</summary>
    public static Table Regions(MovieResult result, string movie)
    {
        IReadOnlyList<string> names = result.Regions.Names;
        Dictionary<string, double>[] figures =
            [.. names.Select(name => ResultSummary.Of(result.PartNamed(0, result.Facts.Bounds.Frames, name).Figures))];
        return new Table(
            ["movie", "region", "label", .. figures[0].Keys, ResultSummary.Reviewed],
            names.Select(
                (name, index) => (object?[])[movie, name, index + 1, .. figures[index].Values, result.IsReviewed ? 1 : 0]));
    }

    public static Table Rejections(RunRecord record) =>
        new(
            ["stage", "reason", "count"],
            record.Stages.SelectMany(stage =>
                stage.Rejected.Select(reason => new object?[] { stage.Name, reason.Key, reason.Value })));
}
