namespace AstroBeats.Imaging;

/// <summary>Keeps action potentials out of the events of a detector that cannot tell them apart itself.</summary>
public static class Flashes
{
    /// <summary>
    /// The events, less those that peak in an action potential that an earlier stage found. Those are rejected.
    /// </summary>
    /// <param name="context">The context of a stage that declares <c>[Uses&lt;ActionPotentials&gt;]</c>.</param>
    /// <param name="events">The stage's events.</param>
    public static List<Transient> Exclude(StageContext context, IEnumerable<Transient> events)
    {
        ActionPotentials spikes = context.Find<ActionPotentials>() ?? new([]);
        var kept = new List<Transient>();
        foreach (Transient transient in events)
        {
            if (spikes.Hides(transient.Peak))
            {
                context.Reject("part of an action potential", transient.Extent);
            }
            else
            {
                kept.Add(transient);
            }
        }

        return kept;
    }
}
