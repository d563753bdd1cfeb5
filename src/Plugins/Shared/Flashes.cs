namespace AstroBeats.Plugins;

/// <summary>Keeps action potentials out of the events of a detector that cannot tell them apart itself.</summary>
internal static class Flashes
{
    /// <summary>The events, less those that peak during an action potential that an earlier stage found.</summary>
    public static List<Transient> Exclude(StageContext context, IEnumerable<Transient> events)
    {
        IReadOnlyList<ActionPotential> spikes = context.Find<ActionPotentials>() ?? new([]);
        var kept = new List<Transient>();
        foreach (Transient transient in events)
        {
            if (spikes.Any(spike => transient.Peak.Frame >= spike.FirstFrame && transient.Peak.Frame <= spike.LastFrame))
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
