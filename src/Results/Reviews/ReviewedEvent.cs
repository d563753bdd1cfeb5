namespace AstroBeats.Results;

/// <summary>An event of a result, a person's decision, or the two together. At least one is present.</summary>
/// <param name="Detected">The result's event; null when the present settings find nothing where the decision is.</param>
/// <param name="Decision">The decision; null when nobody has judged the event.</param>
internal sealed record ReviewedEvent(Transient? Detected, Decision? Decision)
{
    public Voxel Peak => Detected?.Peak ?? Decision!.Position;

    public string Kind => Decision?.Kind ?? Detected?.Kind ?? EventKinds.Unclassified;

    public Verdict Verdict => Decision?.Verdict ?? Verdict.Unreviewed;

    /// <summary>Whether it counts as an event: every one does unless it was rejected.</summary>
    public bool Stands => Verdict != Verdict.Rejected;

    /// <summary>Pairs decisions with events one to one, the closest first, and lists them all in time order.</summary>
    public static IReadOnlyList<ReviewedEvent> Pair(Events events, IReadOnlyCollection<Decision> decisions)
    {
        ILookup<int, Transient> byFrame = events.ToLookup(transient => transient.Peak.Frame);
        var candidates =
            from decision in decisions
            from frame in Enumerable.Range(decision.Position.Frame - Decision.Tolerance, (2 * Decision.Tolerance) + 1)
            from transient in byFrame[frame]
            let distance = decision.DistanceTo(transient.Peak)
            where distance <= decision.Reach
            orderby distance, decision.Position, transient.Id
            select (decision, transient);

        var paired = new Dictionary<int, Decision>();
        var left = new HashSet<Decision>(decisions);
        foreach (var (decision, transient) in candidates)
        {
            if (!paired.ContainsKey(transient.Id) && left.Remove(decision))
            {
                paired[transient.Id] = decision;
            }
        }

        return
        [
            .. events.Select(transient => new ReviewedEvent(transient, paired.GetValueOrDefault(transient.Id)))
                .Concat(left.Select(decision => new ReviewedEvent(null, decision)))
                .OrderBy(reviewed => reviewed.Peak),
        ];
    }
}
