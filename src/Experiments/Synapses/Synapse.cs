namespace AstroBeats.Experiments;

/// <summary>What a synapse did in one row of the design.</summary>
/// <param name="Stretch">The row's part of its movie.</param>
/// <param name="Y">Where the synapse lies in that movie.</param>
/// <param name="X">Likewise.</param>
/// <param name="Events">Its events there.</param>
/// <param name="Seconds">How long it could be seen; 0 when it was out of view.</param>
internal sealed record Activity(Stretch Stretch, double Y, double X, IReadOnlyList<Transient> Events, double Seconds)
{
    public Tally Tally => new(Events.Count, Seconds);

    /// <summary>Its counts in successive equal parts of the stretch.</summary>
    public IEnumerable<Tally> Split(int parts)
    {
        int Edge(int part) => Stretch.Start + (int)((long)(Stretch.End - Stretch.Start) * part / parts);
        return Enumerable.Range(0, parts).Select(part => new Tally(
            Events.Count(transient => transient.Peak.Frame >= Edge(part) && transient.Peak.Frame < Edge(part + 1)),
            Stretch.SecondsAt(Y, X, Edge(part), Edge(part + 1))));
    }
}

/// <summary>A place where events recur, under one name in all of its subject's movies.</summary>
/// <param name="Number">From 1 within its subject.</param>
/// <param name="Field">The movies that show it.</param>
/// <param name="Place">In the field's reference.</param>
/// <param name="Activities">One for each row of the design that shows its field.</param>
internal sealed record Synapse(int Number, SubjectField Field, Point Place, IReadOnlyList<Activity> Activities)
{
    public DesignSubject Subject => Field.Subject;

    public string Name => $"{Subject.Name}-s{Number}";

    /// <summary>The commonest kind of its events.</summary>
    public string Kind => Activities.SelectMany(activity => activity.Events).CountBy(transient => transient.Kind)
        .MaxBy(kind => kind.Value).Key;

    public IEnumerable<Activity> In(string phase) => Activities.Where(activity => activity.Stretch.Row.Phase == phase);

    public Tally TallyIn(string phase) => Tally.Sum(In(phase).Select(activity => activity.Tally));

    public Sample AmplitudesIn(string phase) =>
        Sample.Of(In(phase).SelectMany(activity => activity.Events).Select(transient => transient[EventColumns.Amplitude]));
}
