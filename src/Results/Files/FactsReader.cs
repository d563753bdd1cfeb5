namespace AstroBeats.Results;

/// <summary>Reads all of a result folder but its events.</summary>
internal static class FactsReader
{
    public static MovieFacts Read(SavedFolder saved)
    {
        RunRecord record = saved.Record;
        Box bounds = record.Input.Bounds;
        Region field = bounds.Region;
        IEnumerable<TableRow> Needed(string name) => saved.Need(name) is { } path ? TableRow.ReadAll(path).Rows : [];
        DendriteMask[] cells = saved.Need(ResultFiles.Cells) is { } pages ? MaskImages.ReadMasks(pages, field) : [];
        IEnumerable<ActionPotential> spikes = Needed(ResultFiles.ActionPotentials)
            .Select(row => ToSpike(row, bounds.Frames, cells));
        List<TableRow>? sites = saved.Rows(ResultFiles.DetectedPrefix + ResultFiles.Sites) ?? saved.Rows(ResultFiles.Sites);
        return new MovieFacts(record, new ActionPotentials(spikes))
        {
            Artefacts = new Artefacts(Needed(ResultFiles.Artefacts).Select(row => ToArtefact(row, bounds))),
            Dendrites = saved.Find(ResultFiles.Dendrites) is { } mask
                ? MaskReader.ReadImage(mask, field.Height, field.Width)
                : null,
            Drift = saved.Find(ResultFiles.Drift) is { } drift ? ReadDrift(drift, bounds.Frames) : null,
            CentreLines = saved.Find(ResultFiles.CentreLines) is { } lines ? MaskImages.ReadLines(lines, field) : null,
            Sites = sites is null ? null : new Sites(sites.Select(ToSite)) { Radius = record.SiteRadius },
            Regions = saved.Need(ResultFiles.RegionLabels) is { } labels
                ? MaskImages.ReadRegions(labels, field, record)
                : NamedRegions.None,
        };
    }

    private static ActionPotential ToSpike(TableRow row, int frames, DendriteMask[] cells)
    {
        var spike = new ActionPotential(
            row.Whole("frame", frames), row.Integer("first_frame"), row.Whole("last_frame"), row.Number("coverage"));
        if (cells.Length == 0 || double.IsNaN(row.Number(ResultTables.Cell)))
        {
            return spike;
        }

        DendriteMask? cell = cells.ElementAtOrDefault(row.Whole(ResultTables.Cell) - 1);
        return spike with { Cell = cell ?? throw row.Wrong(ResultTables.Cell, $"a page of {ResultFiles.Cells}, from 1") };
    }

    private static Artefact ToArtefact(TableRow row, Box bounds)
    {
        Treatment[] treatments = Enum.GetValues<Treatment>();
        string[] words = Array.ConvertAll(treatments, treatment => ResultTables.Word(treatment));
        int chosen = Array.IndexOf(words, row.Text("treatment").Trim().ToLowerInvariant());
        int Side(string name) =>
            row.Whole(ResultTables.ReferencePrefix + name, Math.Max(bounds.Region.Height, bounds.Region.Width) + 1);
        int first = row.Whole("first_frame", bounds.Frames);
        int last = row.Whole("last_frame", bounds.Frames);
        var region = new Region(Side("top"), Side("left"), Side("height"), Side("width"));
        return new Artefact(
            row.Text("kind"),
            new Box(first, last + 1 - first, region).Intersect(bounds),
            chosen >= 0 ? treatments[chosen] : throw row.Wrong("treatment", $"one of {string.Join(", ", words)}"));
    }

    private static Site ToSite(TableRow row) => new(
        row.Whole("site"),
        row.Number("y"),
        row.Number("x"),
        row.Text("kind"),
        row.Whole(ResultSummary.Events),
        row.Number(ResultSummary.PerMinute),
        row.Number("mean_amplitude_dff"));

    private static Drift ReadDrift(string path, int frames)
    {
        List<TableRow> rows = TableRow.ReadAll(path).Rows;
        return rows.Count == frames
            ? new Drift(rows.OrderBy(row => row.Whole("frame")).Select(row => new Shift(row.Number("y_px"), row.Number("x_px"))))
            : throw new InputException(path, $"It has {rows.Count} rows for {frames} frames.", "Run the movie again.");
    }
}
