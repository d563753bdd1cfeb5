namespace AstroBeats.Experiments;

/// <summary>A design in words, so that its author can see whether it was understood.</summary>
internal static class DesignText
{
    /// <summary>Such as "3 batches, 12 subjects, 24 movies".</summary>
    public static string Size(Design design)
    {
        string batches = design.Batches.Count > 0 ? Words.Count(design.Batches.Count, "batch", "batches") : "no batches";
        string parts = design.Rows.Count > design.Movies.Count ? $" in {design.Rows.Count} parts" : "";
        return $"{batches}, {Words.Count(design.Subjects.Count, "subject")}, {Words.Count(design.Movies.Count, "movie")}{parts}";
    }

    public static IEnumerable<string> Lines(Design design)
    {
        yield return $"Design: {Size(design)}.";
        if (design.HasGroups)
        {
            yield return $"Groups: {string.Join(", ", design.Groups.Select(group => $"{group} ({Members(design, group)})"))}.";
        }

        if (design.HasPhases)
        {
            yield return design.PhasesWereGroups
                ? $"Groups: {string.Join(", ", design.Phases)}. The same subjects are in each, so they are compared in pairs."
                : $"Phases: {string.Join(", ", design.Phases)}, paired within each subject.";
        }

        foreach (string line in Units(design))
        {
            yield return line;
        }

        if (design.UnusedColumns.Count > 0)
        {
            yield return $"Columns not used: {string.Join(", ", design.UnusedColumns)}.";
        }
    }

    private static string Members(Design design, string group)
    {
        DesignSubject[] subjects = [.. design.SubjectsOf(group)];
        int batches = subjects.DistinctBy(subject => subject.Batch).Count();
        return Words.Count(subjects.Length, "subject")
            + (design.Batches.Count > 0 ? $" from {Words.Count(batches, "batch", "batches")}" : "");
    }

    private static IEnumerable<string> Units(Design design)
    {
        if (!design.HasGroups)
        {
            yield return "Unit: the subject.";
        }

        foreach (string group in design.Groups.Skip(1))
        {
            string heading = design.Groups.Count > 2 ? $"Unit for {group}" : "Unit";
            yield return design.LayoutOf(group) switch
            {
                Layout.ByBatch => $"{heading}: the batch, because the treatment goes by batch.",
                Layout.WithinBatches =>
                    $"{heading}: the subject, compared within its batch. One batch name means one preparation in every group.",
                _ => $"{heading}: the {(design.IsPlain ? "movie" : "subject")}.",
            };
        }
    }
}
