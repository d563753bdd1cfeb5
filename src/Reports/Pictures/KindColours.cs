namespace AstroBeats.Reports;

/// <summary>
/// Each kind's colour as 0xRRGGBB, the same in every picture. They show on black and on white, and differ in more than red and
/// green.
/// </summary>
internal static class KindColours
{
    public const int ActionPotential = 0x8E9BB8;

    /// <summary>An action potential on a picture of the neuron, where grey would not show.</summary>
    public const int LitCell = 0x7A6FF0;

    public static int Of(Treatment treatment) => treatment switch
    {
        Treatment.LeftOut => 0xD9453B,
        Treatment.Corrected => 0x1FA8A0,
        _ => 0xD9B310,
    };

    public static int Of(string kind) => kind switch
    {
        EventKinds.Synaptic => 0xFFAA1D,
        EventKinds.Dendritic => 0x22B8F0,
        EventKinds.OutOfFocus => 0xE668C8,
        EventKinds.Unclassified => 0x2FCF8E,
        _ => 0xF2645A,
    };

    /// <summary>The kinds that occur: ours in their usual order, then any others.</summary>
    public static string[] KindsIn(Events events)
    {
        string[] usual = [EventKinds.Synaptic, EventKinds.Dendritic, EventKinds.OutOfFocus];
        string[] present = [.. events.Select(transient => transient.Kind).Distinct()];
        return [.. usual.Intersect(present).Union(present)];
    }
}
