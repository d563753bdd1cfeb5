namespace AstroBeats.Experiments;

/// <summary>Works out who the subjects of a table's rows are, and refuses rows that contradict each other.</summary>
/// <param name="table">The table's path, for messages.</param>
internal sealed class DesignRules(string table)
{
    private readonly List<string> warnings = [];

    /// <param name="listed">The rows as the table has them.</param>
    /// <param name="unusedColumns">The table's other columns.</param>
    /// <param name="tidied">What was said in reading the table.</param>
    /// <exception cref="InputException">The rows do not describe an experiment.</exception>
    public Design Understand(DesignRow[] listed, IReadOnlyList<string> unusedColumns, IEnumerable<string> tidied)
    {
        warnings.AddRange(tidied);
        RefuseRepeats(listed);
        DesignRow[] rows = SeparateBatches(NameSubjects(listed));
        bool phasesWereGroups = !HasPhases(rows) && MostSubjectsChangeGroup(rows);
        if (phasesWereGroups)
        {
            rows = [.. rows.Select(row => row with { Phase = row.Group, Group = "" })];
        }
        else if (HasPhases(rows) && GroupsRestatePhases(rows))
        {
            warnings.Add("Every subject's group changes with its phase, so the groups add nothing and only phases are compared.");
            rows = [.. rows.Select(row => row with { Group = "" })];
        }

        rows = SeparateGroups(rows);
        if (!HasPhases(rows) && Count(rows, row => row.Group) == 1)
        {
            string cause = rows[0].Group.Length > 0
                ? $"Every movie is in the group '{rows[0].Group}'."
                : "It has only one phase.";
            throw new InputException(table, cause, "List at least two groups, or two phases of each subject.");
        }

        CheckPairs(rows);
        return new Design(rows)
        {
            PhasesWereGroups = phasesWereGroups,
            IsPlain = Array.TrueForAll(listed, row => row == new DesignRow(row.Line, row.Movie, row.Group)),
            UnusedColumns = unusedColumns,
            Warnings = warnings,
        };
    }

    private static int Count(IEnumerable<DesignRow> rows, Func<DesignRow, string> level) => rows.Select(level).Distinct().Count();

    private static bool HasPhases(DesignRow[] rows) => Count(rows, row => row.Phase) > 1;

    private static bool MostSubjectsChangeGroup(DesignRow[] rows) =>
        2 * Straddlers(rows, row => row.Group).Length >= Count(rows, row => row.Subject);

    private static bool GroupsRestatePhases(DesignRow[] rows) =>
        MostSubjectsChangeGroup(rows) && rows.GroupBy(row => row.Phase).All(phase => Count(phase, row => row.Group) == 1);

    // The subjects whose rows have more than one level of a column.
    private static IGrouping<string, DesignRow>[] Straddlers(DesignRow[] rows, Func<DesignRow, string> level) =>
        [.. rows.GroupBy(row => row.Subject).Where(subject => Count(subject, level) > 1)];

    // Without a column of subjects, each movie shows one, or each of its regions does.
    private static DesignRow[] NameSubjects(DesignRow[] rows)
    {
        string NameOf(DesignRow row) => Count(rows.Where(other => other.Movie == row.Movie), other => other.Region) > 1
            ? $"{row.Movie.Name} {row.Region}".TrimEnd()
            : row.Movie.Name;
        return [.. rows.Select(row => row.Subject.Length > 0 ? row : row with { Subject = NameOf(row) })];
    }

    private void RefuseRepeats(DesignRow[] rows)
    {
        foreach (var (index, row) in rows.Index())
        {
            DesignRow? earlier = rows.Take(index).FirstOrDefault(other =>
                other.Movie == row.Movie && other.Region == row.Region && other.Frames.Overlaps(row.Frames));
            if (earlier is not null)
            {
                string what = earlier.Frames == row.Frames ? row.Title : $"frames of {row.Movie.Name}";
                throw new InputException(
                    table,
                    $"Line {row.Line} repeats line {earlier.Line}: {what} would be listed more than once, and count twice.",
                    "List it once, or give the rows different frames or regions.");
            }
        }
    }

    // People number the cells of each culture from 1, so that alone is nothing to warn of.
    private DesignRow[] SeparateBatches(DesignRow[] rows) => Separate(rows, row => row.Batch, "batch", out _);

    private DesignRow[] SeparateGroups(DesignRow[] rows)
    {
        DesignRow[] separate = Separate(rows, row => row.Group, "group", out string[] names);
        if (names.Length > 0)
        {
            warnings.Add(
                $"The name of {Words.List(names)} is used in several groups, and is taken for a different subject in each.");
        }

        return separate;
    }

    // A name that is used in several groups or batches is several subjects, unless its phases fit together as one subject's.
    private DesignRow[] Separate(DesignRow[] rows, Func<DesignRow, string> level, string column, out string[] names)
    {
        IGrouping<string, DesignRow>[] straddlers = Straddlers(rows, level);
        foreach (IGrouping<string, DesignRow> subject in HasPhases(rows) ? straddlers : [])
        {
            if (Count(subject, row => row.Phase) == subject.Count())
            {
                DesignRow first = subject.First();
                DesignRow other = subject.First(row => level(row) != level(first));
                throw new InputException(
                    table,
                    $"{subject.Key} is in the {column} '{level(first)}' on line {first.Line}, " +
                    $"and in '{level(other)}' on line {other.Line}.",
                    $"Give a subject one {column} in all of its phases.");
            }
        }

        names = [.. straddlers.Select(subject => subject.Key)];
        return names.Length == 0 ? rows : [.. rows.Select(row => row with { Subject = $"{level(row)}/{row.Subject}" })];
    }

    private void CheckPairs(DesignRow[] rows)
    {
        if (HasPhases(rows) && Straddlers(rows, row => row.Phase).Length == 0)
        {
            throw new InputException(
                table,
                "It has phases, but no subject has more than one.",
                "Add the column 'subject', with the same name in each movie of one cell.");
        }

        string[] phases = [.. rows.Select(row => row.Phase).Distinct()];
        foreach (IGrouping<string, DesignRow> subject in rows.GroupBy(row => row.Subject))
        {
            string[] missing = [.. phases.Except(subject.Select(row => row.Phase)).Select(phase => $"'{phase}'")];
            if (missing.Length > 0)
            {
                warnings.Add(
                    $"{subject.Key} (line {subject.First().Line}) is unpaired: it has no {Words.List(missing, "or")}, " +
                    "and is left out of the comparisons that need it.");
            }

            foreach (IGrouping<string, DesignRow> phase in subject.GroupBy(row => row.Phase).Where(phase => phase.Count() > 1))
            {
                string where = phase.Key.Length > 0 ? $" in '{phase.Key}'" : "";
                warnings.Add(
                    $"{subject.Key} is repeated{where}, on lines {Words.List(phase.Select(row => $"{row.Line}"))}. " +
                    "Their events and time are pooled into one value.");
            }
        }
    }
}
