namespace AstroBeats;

/// <summary>What was done about an <see cref="Artefact"/>.</summary>
public enum Treatment
{
    /// <summary>It was taken out of the movie, and events are still sought there.</summary>
    Corrected,

    /// <summary>No event is sought there, and the time does not count as observed.</summary>
    LeftOut,

    /// <summary>Nothing was changed. The user should know of it.</summary>
    Noted,
}

/// <summary>Something in a movie that is neither a transient nor noise, such as a torn frame or a travelling punctum.</summary>
/// <param name="Kind">A short fixed phrase in plain words, such as "closed shutter". Artefacts are counted by it.</param>
/// <param name="Where">Its frames and pixels.</param>
/// <param name="Treatment">What was done about it.</param>
public sealed record Artefact(string Kind, Box Where, Treatment Treatment);

/// <summary>
/// What was found wrong with a movie, in time order. A stage that finds more declares both <see cref="UsesAttribute{T}"/> and
/// <see cref="MakesAttribute{T}"/>, and sets the earlier ones together with its own.
/// </summary>
/// <param name="artefacts">The artefacts, in any order. They may overlap.</param>
public sealed class Artefacts(IEnumerable<Artefact> artefacts) : ProductList<Artefact>(artefacts.OrderBy(a => a.Where.Start))
{
    /// <summary>The parts of the movie in which no event is sought.</summary>
    public IEnumerable<Box> LeftOut => this.Where(a => a.Treatment == Treatment.LeftOut).Select(a => a.Where);
}
