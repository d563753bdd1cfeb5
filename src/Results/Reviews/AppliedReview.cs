namespace AstroBeats.Results;

/// <summary>A review laid over what a detector found: the events that stand, and where each came from.</summary>
internal sealed class AppliedReview
{
    private readonly ReviewedEvent[] sources;

    public AppliedReview(ReviewState state, Events detected, MovieFacts facts)
    {
        State = state;
        if (state.Decisions.Count == 0)
        {
            sources = [.. detected.Select(transient => new ReviewedEvent(transient, null))];
            Entries = sources;
            Events = detected;
            return;
        }

        // A review of the whole field also serves a run on one region of it.
        ILookup<bool, ReviewedEvent> bySearch = ReviewedEvent.Pair(detected, state.Decisions).ToLookup(entry =>
        {
            Voxel at = facts.Reference.FromOriginal(entry.Peak);
            return entry.Detected is not null
                || (facts.Regions.WasSearched(at.Y, at.X) && !facts.Record.Input.IsExcluded(at.Frame));
        });
        Entries = [.. bySearch[true]];
        OutsideSearch = bySearch[false].Count(entry => entry.Stands);

        ReviewedEvent[] found = [.. Entries.Where(entry => entry is { Stands: true, Detected: not null })];
        ReviewedEvent[] missed = [.. Entries.Where(entry => entry is { Stands: true, Detected: null })];
        IReadOnlyList<string> columns = detected.Columns;
        IEnumerable<Transient> added = missed.Select(entry => Added(entry.Decision!, columns));
        added = columns.Contains(EventColumns.Site) ? SiteCounts.Place(added, detected, facts) : added;
        Unmeasured = [.. missed.Select(entry => entry.Peak).Where(place => !state.Outlined.ContainsKey(place))];

        // Events sorts by peak in the same way, so an event's id gives its source.
        (ReviewedEvent Source, Transient Event)[] standing =
        [
            .. found.Select(entry => (Source: entry, Event: entry.Detected! with { Kind = entry.Kind }))
                .Concat(missed.Zip(added, (entry, transient) => (Source: entry, Event: transient)))
                .OrderBy(pair => pair.Event.Peak),
        ];
        sources = [.. standing.Select(pair => pair.Source)];
        Events = detected.With(standing.Select(pair => pair.Event));
    }

    public ReviewState State { get; }

    public bool IsAny => State.Decisions.Count > 0;

    /// <summary>The events that stand, numbered anew.</summary>
    public Events Events { get; }

    /// <summary>Every detection with its decision, and every decision that has no detection, in time order.</summary>
    public IReadOnlyList<ReviewedEvent> Entries { get; }

    /// <summary>The places of the events that count but have yet to be outlined and measured.</summary>
    public IReadOnlyList<Voxel> Unmeasured { get; } = [];

    /// <summary>How many events of the review lie where this run did not search.</summary>
    public int OutsideSearch { get; }

    /// <summary>The detection and the decision behind one of <see cref="Events"/>.</summary>
    public ReviewedEvent SourceOf(Transient transient) => sources[transient.Id - 1];

    /// <summary>Such as "2 accepted, 4 rejected, 1 added and 30 not reviewed".</summary>
    public string Tally()
    {
        int Count(Verdict verdict) =>
            Entries.Count(entry => entry.Verdict == verdict && (entry.Stands || entry.Detected is not null));
        return $"{Count(Verdict.Accepted)} accepted, {Count(Verdict.Rejected)} rejected, {Count(Verdict.Added)} added " +
            $"and {Count(Verdict.Unreviewed)} not reviewed";
    }

    // It gets the columns that the detections have, and no others.
    private Transient Added(Decision decision, IReadOnlyList<string> columns)
    {
        Transient outlined = State.Outlined.GetValueOrDefault(decision.Position) ?? new Transient(decision.Position, default);
        var added = new Transient(outlined.Peak, outlined.Voxels)
        {
            Kind = decision.Kind ?? outlined.Kind,
            Trace = outlined.Trace,
        };
        return columns.Where(outlined.Has).Aggregate(added, (measured, column) => measured.With(column, outlined[column]));
    }
}
