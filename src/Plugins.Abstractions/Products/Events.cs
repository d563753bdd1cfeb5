namespace AstroBeats;

/// <summary>The transients of a movie, in time order and numbered from 1.</summary>
/// <param name="transients">The events, in any order. Their ids are assigned here.</param>
public sealed class Events(IEnumerable<Transient> transients)
    : ProductList<Transient>(transients.OrderBy(t => t.Peak).Select((t, index) => t with { Id = index + 1 }))
{
    /// <summary>
    /// Columns that the table has even when it has no rows, so that every movie of a study has the same header.
    /// </summary>
    public IReadOnlyList<string> DeclaredColumns { get; init; } = [];

    /// <summary>
    /// Whether a stage gives each event a <see cref="Trace"/>, so that even a movie without events has a table of them.
    /// </summary>
    public bool AreTraced { get; init; }

    /// <summary>The measurement columns: the declared ones, then any other that an event has.</summary>
    public IReadOnlyList<string> Columns =>
        [.. DeclaredColumns.Concat(this.SelectMany(t => t.Values.Select(v => v.Key))).Distinct()];

    /// <summary>Other events with this list's columns and any new ones: what a stage that filters or measures sets.</summary>
    public Events With(IEnumerable<Transient> others, params IEnumerable<string> newColumns) =>
        new(others) { DeclaredColumns = [.. Columns.Union(newColumns)], AreTraced = AreTraced };

    /// <summary>These events with one more measurement.</summary>
    public Events WithColumn(string column, Func<Transient, double> measure) =>
        With(this.Select(t => t.With(column, measure(t))), column);
}
