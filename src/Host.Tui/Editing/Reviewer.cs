namespace AstroBeats.Host.Tui;

/// <summary>The user's decisions on events. Each is saved before the screen shows it.</summary>
internal sealed class Reviewer(Session session)
{
    private Review Review => session.NeedDocument().Review;

    private IEnumerable<ReviewedEvent> Others => session.Table.All.Select(row => row.Reviewed).OfType<ReviewedEvent>();

    public string Tally
    {
        get
        {
            IReadOnlyList<EventRow> rows = session.Table.All;
            return $"{rows.Count(row => row.Verdict != Verdict.Unreviewed)} of {rows.Count} reviewed";
        }
    }

    /// <summary>Accepts or rejects an event, or takes its verdict away. Accepting one that was not detected adds it.</summary>
    public void Judge(EventRow row, Verdict verdict, string? kind = null)
    {
        verdict = verdict == Verdict.Accepted && (row.Detected is null || row.Verdict == Verdict.Added) ? Verdict.Added : verdict;
        if (row.Reviewed is { } reviewed)
        {
            Review.Decide(reviewed, Others, verdict, kind);
        }
        else
        {
            Review.Record(Decision.Among(Others.Select(other => other.Peak), row.Peak, verdict, kind));
        }

        Decided($"{row.Name} is {(kind is null ? "" : kind + " and ")}{verdict.ToString().ToLowerInvariant()}.");
    }

    /// <summary>Gives an event the next kind, which also accepts it.</summary>
    public void ChangeKind(EventRow row)
    {
        List<string> kinds = session.Table.Kinds;
        Judge(row, Verdict.Accepted, kinds[(kinds.IndexOf(row.Kind) + 1) % kinds.Count]);
    }

    public void AddMissed(Voxel spot)
    {
        if (session.Table.All.FirstOrDefault(row => Box.Of(spot).Grow(1, 1).Contains(row.Peak)) is { } same)
        {
            throw new UsageException($"{same.Name} is already here. Press a to accept it.");
        }

        Review.Add(spot, Others);
        Decided($"Added an event at {Numbers.Place(spot)}.");
        session.Table.SelectNearest(spot);
    }

    public void Undo()
    {
        Decision undone = Review.Undo() ?? throw new UsageException("There is no decision to undo.");
        Decided($"Undid the decision at {Numbers.Place(undone.Position)}.");
        session.Table.SelectNearest(undone.Position);
        session.Viewer.JumpTo(undone.Position);
    }

    public void Export()
    {
        if (session.Findings is null)
        {
            throw new UsageException("There is no result to export yet.");
        }

        session.Saver.ApplyReview(export: true);
    }

    private void Decided(string message)
    {
        session.ListEvents();
        session.Say(message);
        session.Saver.ApplyReview();
    }
}
