namespace AstroBeats.Experiments;

/// <summary>
/// One ratio that a design can give. As in R's default coding, each factor is compared at the other's first level.
/// </summary>
/// <param name="Term">Its kind: <c>group</c>, <c>phase</c> or <c>group:phase</c>.</param>
/// <param name="Groups">One group, or the first and a later one.</param>
/// <param name="Phases">One phase, or the first and a later one.</param>
/// <param name="Layout">What the unit is.</param>
internal sealed record Contrast(string Term, IReadOnlyList<string> Groups, IReadOnlyList<string> Phases, Layout Layout)
{
    public const string Group = "group";
    public const string Phase = "phase";
    public const string Interaction = "group:phase";

    public bool ComparesGroups => Groups.Count > 1;

    public bool ComparesPhases => Phases.Count > 1;

    public string Unit => Layout == Layout.ByBatch ? "batch" : "subject";

    public string Units => Layout == Layout.ByBatch ? "batches" : "subjects";

    /// <summary>Such as "after / before, in vehicle".</summary>
    public string Label
    {
        get
        {
            string groups = string.Join(" / ", Groups.Reverse());
            string phases = string.Join(" / ", Phases.Reverse());
            if (ComparesGroups && ComparesPhases)
            {
                return $"{phases}, {groups}";
            }

            string ratio = ComparesGroups ? groups : phases;
            string where = ComparesGroups ? phases : groups;
            return where.Length > 0 ? $"{ratio}, in {where}" : ratio;
        }
    }

    /// <summary>Every term of the design, each later level against the first.</summary>
    public static IEnumerable<Contrast> Of(Design design)
    {
        string firstGroup = design.Groups[0];
        string firstPhase = design.Phases[0];
        IEnumerable<Contrast> groups = design.Groups.Skip(1)
            .Select(group => new Contrast(Group, [firstGroup, group], [firstPhase], design.LayoutOf(group)));
        IEnumerable<Contrast> interactions =
            from contrast in groups
            from phase in design.Phases.Skip(1)
            select contrast with { Term = Interaction, Phases = [firstPhase, phase] };
        return groups.Concat(Within(design, firstGroup)).Concat(interactions);
    }

    /// <summary>Each later phase against the first, in the subjects of one group.</summary>
    public static IEnumerable<Contrast> Within(Design design, string group)
    {
        bool byBatch = design.Groups.Any(other => design.LayoutOf(other) == Layout.ByBatch);
        return design.Phases.Skip(1).Select(phase => new Contrast(
            design.PhasesWereGroups ? Group : Phase,
            [group],
            [design.Phases[0], phase],
            byBatch ? Layout.ByBatch : Layout.Independent));
    }

    /// <summary>The term that answers the design's question.</summary>
    public static string MainTerm(Design design) => Of(design).Last().Term;
}
