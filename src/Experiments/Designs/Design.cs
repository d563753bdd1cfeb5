namespace AstroBeats.Experiments;

/// <summary>A cell or field, with the rows that show it.</summary>
internal sealed record DesignSubject(string Name, string Group, string Batch, IReadOnlyList<DesignRow> Rows);

/// <summary>How two groups lie among the batches, which decides what counts as an independent value.</summary>
internal enum Layout
{
    /// <summary>There is at most one batch, and the unit is the subject.</summary>
    Independent,

    /// <summary>The groups share batches. The unit is the subject, compared with the others of its batch.</summary>
    WithinBatches,

    /// <summary>Treatment goes by batch, so the batch is the unit.</summary>
    ByBatch,
}

/// <summary>
/// An experiment as it was understood. Levels are in order of first appearance, and the first is the reference.
/// </summary>
internal sealed class Design
{
    /// <param name="rows">Rows in which every subject has a name of its own, one group and one batch.</param>
    public Design(IReadOnlyList<DesignRow> rows)
    {
        Rows = rows;
        Groups = [.. rows.Select(row => row.Group).Distinct()];
        Phases = [.. rows.Select(row => row.Phase).Distinct()];
        Batches = [.. rows.Select(row => row.Batch).Where(batch => batch.Length > 0).Distinct()];
        Movies = [.. rows.Select(row => row.Movie).Distinct()];
        Subjects =
        [
            .. rows.GroupBy(row => row.Subject)
                .Select(same => new DesignSubject(same.Key, same.First().Group, same.First().Batch, [.. same])),
        ];
    }

    public IReadOnlyList<DesignRow> Rows { get; }

    /// <summary>One empty name when there are no groups.</summary>
    public IReadOnlyList<string> Groups { get; }

    /// <summary>One empty name when there are no phases.</summary>
    public IReadOnlyList<string> Phases { get; }

    public IReadOnlyList<string> Batches { get; }

    public IReadOnlyList<ListedMovie> Movies { get; }

    public IReadOnlyList<DesignSubject> Subjects { get; }

    public bool HasGroups => Groups.Count > 1;

    public bool HasPhases => Phases.Count > 1;

    /// <summary>Whether the table's groups were filmed in the same subjects, and so stand here as the phases.</summary>
    public bool PhasesWereGroups { get; init; }

    /// <summary>Whether the table gives only movies and groups.</summary>
    public bool IsPlain { get; init; }

    /// <summary>The table's columns that mean nothing to a design.</summary>
    public IReadOnlyList<string> UnusedColumns { get; init; } = [];

    /// <summary>What was assumed, tidied or left out in reading the table.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>A recording's group as the table has it.</summary>
    public string GroupAsListed(string group, string phase) => PhasesWereGroups ? phase : group;

    public IEnumerable<DesignSubject> SubjectsOf(string group) => Subjects.Where(subject => subject.Group == group);

    /// <summary>How a group lies against the first. They share batches if at least half of each one's subjects do.</summary>
    public Layout LayoutOf(string group)
    {
        string[] pair = [Groups[0], group];
        if (group == Groups[0] || pair.SelectMany(SubjectsOf).DistinctBy(subject => subject.Batch).Count() == 1)
        {
            return Layout.Independent;
        }

        string[] shared = SharedBatches(group);
        bool MostShare(string name) =>
            2 * SubjectsOf(name).Count(subject => shared.Contains(subject.Batch)) >= SubjectsOf(name).Count();
        return Array.TrueForAll(pair, MostShare) ? Layout.WithinBatches : Layout.ByBatch;
    }

    /// <summary>The batches that hold both a group and the first.</summary>
    public string[] SharedBatches(string group) =>
        [.. SubjectsOf(Groups[0]).Select(subject => subject.Batch).Intersect(SubjectsOf(group).Select(subject => subject.Batch))];
}
