namespace AstroBeats;

/// <summary>The values of the event table's <c>kind</c> column.</summary>
public static class EventKinds
{
    /// <summary>Confined to a spine.</summary>
    public const string Synaptic = "synaptic";

    /// <summary>Spreading along a shaft.</summary>
    public const string Dendritic = "dendritic";

    /// <summary>A blur from outside the focal plane.</summary>
    public const string OutOfFocus = "out-of-focus";

    /// <summary>No stage has classified it.</summary>
    public const string Unclassified = "transient";
}
