namespace AstroBeats.Host.Tui;

/// <summary>The events as the user has sorted and filtered them, and the one that is selected.</summary>
internal sealed class EventTable
{
    private Predicate<EventRow> filter = _ => true;

    public IReadOnlyList<EventRow> All { get; private set; } = [];

    /// <summary>The rows that pass the filter, in order.</summary>
    public List<EventRow> Rows { get; private set; } = [];

    public IReadOnlyList<string> Columns { get; private set; } = [];

    public IReadOnlyList<string> Measurements { get; private set; } = [];

    public int Index { get; private set; }

    public EventRow? Selected => Rows.ElementAtOrDefault(Index);

    public string FilterText { get; private set; } = "";

    public string SortColumn { get; private set; } = "frame";

    public bool IsDescending { get; private set; }

    /// <summary>The kinds that an event can be given.</summary>
    public List<string> Kinds =>
    [
        .. ((string[])[EventKinds.Synaptic, EventKinds.Dendritic, EventKinds.OutOfFocus])
            .Union(All.Select(row => row.Detected?.Kind ?? row.Kind)),
    ];

    /// <summary>
    /// Lists a result's events with their decisions and outcomes, and keeps the selection where it was in the movie.
    /// </summary>
    public void Fill(MovieResult? result, Review review, IReadOnlyList<(Voxel Position, string Outcome)> outcomes)
    {
        Events events = result?.Detected ?? new Events([]);
        IReadOnlyList<ReviewedEvent> entries = result?.Review.Entries ?? review.Match(events);
        Dictionary<Voxel, Transient> added = (result?.Events ?? events)
            .Select(transient => (Event: transient, Source: result!.Review.SourceOf(transient)))
            .Where(pair => pair.Source.Detected is null)
            .ToDictionary(pair => pair.Source.Peak, pair => pair.Event);

        // Outcomes follow events through a rerun just as decisions do, so they are paired in the same way.
        IReadOnlyList<ReviewedEvent> paired = ReviewedEvent.Pair(
            new Events(entries.Select(entry => new Transient(entry.Peak, default))),
            [.. outcomes.Select(entry => new Decision(entry.Position, Verdict.Unreviewed, entry.Outcome))]);
        EventRow RowOf(ReviewedEvent pair)
        {
            ReviewedEvent? entry = pair.Detected is { } place ? entries[place.Id - 1] : null;
            return new EventRow(
                entry,
                entry?.Detected ?? added.GetValueOrDefault(pair.Peak),
                pair.Peak,
                pair.Decision?.Kind ?? "");
        }

        All =
        [
            .. paired
                .Select(RowOf)
                .Where(row =>
                    row.Measured is not null || row.Reviewed is { Stands: true } || row.Outcome is "missed" or "matched"),
        ];
        Measurements = events.Columns;
        string[] judgements = outcomes.Count > 0 ? ["review", "outcome"] : ["review"];
        Columns = ["id", "frame", "y", "x", "kind", .. judgements, .. Measurements];
        SortColumn = Columns.Contains(SortColumn) ? SortColumn : "frame";
        Arrange();
    }

    public void Clear()
    {
        All = [];
        Rows = [];
        Index = 0;
        FilterText = "";
        filter = _ => true;
    }

    public void Filter(string text)
    {
        filter = EventFilter.Parse(text, Columns, Kinds);
        FilterText = text.Trim();
        Arrange();
    }

    public void Sort(string column, bool descending)
    {
        SortColumn = column;
        IsDescending = descending;
        Arrange();
        Index = 0;
    }

    public void Select(int index) => Index = Math.Clamp(index, 0, Math.Max(0, Rows.Count - 1));

    public void SelectNearest(Voxel place)
    {
        var from = new Decision(place, Verdict.Unreviewed);
        Index = Rows.Count == 0 ? 0 : Rows.Index().MinBy(entry => from.DistanceTo(entry.Item.Peak)).Index;
    }

    /// <summary>
    /// The listed event at a spot or within some pixels of it, on that frame or on any. The selected one comes first.
    /// </summary>
    public EventRow? At(Voxel spot, int pixels, bool anyFrame) => Rows
        .Where(row => anyFrame || (spot.Frame >= row.Extent.Start - 1 && spot.Frame <= row.Extent.End))
        .Where(row => row.Extent.Region.Grow(pixels).Contains(spot.Y, spot.X) || row.Peak == spot)
        .Where(row => row.Footprint.Concat(row.PixelsOn(spot.Frame)).Append(row.Peak)
            .Any(pixel => Math.Abs(pixel.Y - spot.Y) <= pixels && Math.Abs(pixel.X - spot.X) <= pixels))
        .MinBy(row => (row != Selected || row.Peak != spot, new Decision(spot, Verdict.Unreviewed).DistanceTo(row.Peak)));

    private void Arrange()
    {
        Voxel? selected = Selected?.Peak;
        IOrderedEnumerable<EventRow> rows = All.Where(row => filter(row)).OrderBy(row => row.Text(SortColumn).Length == 0);
        Rows = IsDescending
            ? [.. rows.ThenByDescending(row => row.Word(SortColumn), StringComparer.Ordinal)
                .ThenByDescending(row => row.Number(SortColumn))]
            : [.. rows.ThenBy(row => row.Word(SortColumn), StringComparer.Ordinal).ThenBy(row => row.Number(SortColumn))];
        SelectNearest(selected ?? Rows.FirstOrDefault()?.Peak ?? default);
    }
}
