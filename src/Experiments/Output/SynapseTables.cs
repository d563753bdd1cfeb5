namespace AstroBeats.Experiments;

/// <summary>The tables of synapses that were followed. Their positions are pixels of their field's reference movie.</summary>
internal static class SynapseTables
{
    /// <summary>Every event of the design, with its id and position as in its movie's events.csv.</summary>
    public static Table Events(Experiment experiment)
    {
        string[] leading = ["movie", "id", "frame", "y", "x", "subject", "phase", "synapse", "group", "batch", "kind"];
        string[] columns = [.. experiment.Films.SelectMany(film => film.Result.Events.Columns).Except(leading)];
        Dictionary<Stretch, int> order = experiment.Stretches.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        return new(
            [.. leading, .. columns],
            from synapse in experiment.Synapses
            from activity in synapse.Activities
            from transient in activity.Events
            let row = activity.Stretch.Row
            orderby order[activity.Stretch], transient.Id
            select (object?[])
            [
                row.Movie.Name, transient.Id, transient.Peak.Frame, transient.Peak.Y, transient.Peak.X, row.Subject, row.Phase,
                synapse.Name, experiment.Design.GroupAsListed(row.Group, row.Phase), row.Batch, transient.Kind,
                .. columns.Select(column => transient[column]),
            ]);
    }

    /// <summary>
    /// A row for each synapse in each phase. Its count is 0 if it was seen to be silent, and empty if it was not seen.
    /// </summary>
    public static Table Synapses(Experiment experiment) => new(
        [
            "synapse", "subject", "group", "batch", "phase", "reference", "y", "x", "kind",
            "in_view", "events", "observed_s", Variables.Rate, Variables.MedianPrefix + EventColumns.Amplitude,
        ],
        from synapse in experiment.Synapses
        from phase in experiment.Design.Phases
        let tally = synapse.TallyIn(phase)
        let isInView = tally.Seconds > 0 || tally.Events > 0
        let pixel = synapse.Field.Reference.Grid.PixelOf(synapse.Place)
        select new object?[]
        {
            synapse.Name, synapse.Subject.Name, experiment.Design.GroupAsListed(synapse.Subject.Group, phase),
            synapse.Subject.Batch, phase, synapse.Field.Reference.Name, pixel.Y, pixel.X, synapse.Kind,
            isInView, isInView ? tally.Events : null, tally.Seconds, tally.PerMinute, synapse.AmplitudesIn(phase).Median,
        });

    public static Table Changes(IEnumerable<SynapseChange> changes) => new(
        [
            "synapse", "subject", "group", "phase", "y", "x", "events_first", "observed_s_first", "events", "observed_s",
            "rate_change", "rate_ratio", "rate_p", "rate_q", "amplitude_change", "amplitude_ratio", "amplitude_p", "amplitude_q",
        ],
        from change in changes
        let synapse = change.Synapse
        let pixel = synapse.Field.Reference.Grid.PixelOf(synapse.Place)
        select new object?[]
        {
            synapse.Name, synapse.Subject.Name, synapse.Subject.Group, change.Phase, pixel.Y, pixel.X,
            change.Before.Events, change.Before.Seconds, change.After.Events, change.After.Seconds,
            SynapseChange.TextOf(change.RateFate), change.Rate.Ratio, change.Rate.P, change.Rate.Q,
            SynapseChange.TextOf(change.AmplitudeFate), change.Amplitude.Ratio, change.Amplitude.P, change.Amplitude.Q,
        });

    /// <summary>How each later movie of a subject lies over its reference. One that was refused has no shift.</summary>
    public static Table Fields(IEnumerable<SubjectField> fields)
    {
        IEnumerable<object?[]> Rows(SubjectField field)
        {
            if (field.Refused is var (other, poor))
            {
                yield return [field.Subject.Name, field.Reference.Name, other.Name, false, null, null, null, poor.Correlation];
            }

            foreach (var (film, match) in field.Placements.Skip(1))
            {
                yield return
                [
                    field.Subject.Name, film.Name, field.Reference.Name, true, match.Pose.Down / film.Grid.PixelSize,
                    match.Pose.Right / film.Grid.PixelSize, double.RadiansToDegrees(match.Pose.Turn), match.Correlation,
                ];
            }
        }

        string[] columns = ["subject", "movie", "reference", "matched", "down_px", "right_px", "turn_deg", "correlation"];
        return new(columns, fields.SelectMany(Rows));
    }

    /// <summary>A header, and how many synapses of each group and phase had each fate on their rate.</summary>
    public static string[][] Overview(IEnumerable<SynapseChange> changes)
    {
        Fate[] fates = Enum.GetValues<Fate>();
        return
        [
            ["Rate of synapses", .. fates.Select(SynapseChange.TextOf)],
            .. changes.GroupBy(change => $"{change.Synapse.Subject.Group} {change.Phase}".Trim()).Select(same => (string[])
                [same.Key, .. fates.Select(fate => $"{same.Count(change => change.RateFate == fate)}")]),
        ];
    }
}
