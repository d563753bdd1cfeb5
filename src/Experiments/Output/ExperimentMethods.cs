namespace AstroBeats.Experiments;

/// <summary>The paragraphs for a paper's methods. They name only what this experiment's design called for.</summary>
internal static class ExperimentMethods
{
    private const string Summaries =
        "Each subject gave one value of each measure: a rate was its number of events over the time in which events could be " +
        "seen, and any other measure was the median of its events. Values were analysed as natural logarithms, with half an " +
        "event added to every count, and effects are given as ratios of geometric means with 95% confidence intervals.";

    private const string Robust =
        "Standard errors were heteroscedasticity-consistent (HC2), with the degrees of freedom of Bell and McCaffrey (Imbens " +
        "and Kolesár 2016, Review of Economics and Statistics 98:701); in a balanced design these equal the ordinary ones.";

    private const string Tests =
        "A synapse's rates in two phases were compared with the exact conditional (binomial) test for Poisson counts, " +
        "scaled by the subject's Pearson dispersion where events came in bursts, and its amplitudes with a t-test of their " +
        "logarithms. The false discovery rate among the synapses of each group and phase was held at 5% by the method of " +
        "Benjamini and Hochberg, leaving out synapses with too few events for any outcome to be significant.";

    public static IEnumerable<string> Paragraphs(Experiment experiment)
    {
        yield return Statistics(experiment);
        if (experiment.Design.HasPhases)
        {
            yield return Registration(experiment) + Tests;
        }

        foreach (string recipe in experiment.Films.Select(film => film.Result.Record)
            .Select(record => $"AstroBeats {record.Version}: {StageList.Describe(record)}").Distinct())
        {
            yield return recipe;
        }
    }

    private static string Statistics(Experiment experiment)
    {
        Design design = experiment.Design;
        int subjects = design.Groups.SelectMany(experiment.RecordedOf).Count();
        int batches = design.Groups.SelectMany(experiment.RecordedOf).DistinctBy(subject => subject.Batch).Count();
        string movies = Words.Count(experiment.Films.Count, "movie");
        string from = design.Batches.Count > 0 ? $" from {Words.Count(batches, "batch", "batches")}" : "";
        int reviewed = experiment.Films.Count(film => film.Result.IsReviewed);
        string review = reviewed > 0 ? $" For {reviewed} of the movies, the events are those that stand after its review." : "";
        string[] sentences =
        [
            $"Calcium transients were detected and compared with AstroBeats {Engine.Installation.Version}.",
            $"The analysis covered {movies} of {Words.Count(subjects, "subject")}{from}.{review}",
            design.HasPhases
                ? Summaries.Replace("of each measure:", "of each measure in each phase:", StringComparison.Ordinal)
                : Summaries,
            .. Models(design),
            Correction(experiment),
        ];
        return string.Join(' ', sentences);
    }

    private static string Registration(Experiment experiment)
    {
        string radius = TextTable.Number(experiment.Films[0].SiteRadius);
        string sites = $"Sites within {radius} µm of a common centre were taken as one synapse. ";
        if (!experiment.Fields.Any(field => field.Refused is not null || field.Placements.Count > 1))
        {
            return sites;
        }

        int refused = experiment.Fields.Count(field => field.Refused is not null);
        string unmatched = refused > 0 ? $"No synapse was followed in {Words.Count(refused, "movie")} with no clear match. " : "";
        return "Each subject's movies were registered to its first by the shift and rotation that best correlated their " +
            $"band-passed mean images. {unmatched}{sites}";
    }

    private static IEnumerable<string> Models(Design design)
    {
        if (design.HasPhases)
        {
            string unit = Contrast.Within(design, design.Groups[0]).First().Layout == Layout.ByBatch
                ? "averaged in each batch, and tested with a one-sample t-test of the batches"
                : "and tested with a paired t-test";
            yield return $"The change from the first phase ({design.Phases[0]}) was taken within each subject, {unit}.";
        }

        foreach (IGrouping<Layout, string> groups in design.Groups.Skip(1).GroupBy(design.LayoutOf))
        {
            string what = design.HasPhases ? "These changes, and the values in the first phase," : "The values";
            string how = groups.Key switch
            {
                Layout.ByBatch => "a two-sample t-test of the batches' means, because the treatment went by batch",
                Layout.WithinBatches => "a linear model with the batch as a fixed block and the subject as the unit",
                _ => "a two-sample t-test with the subject as the unit",
            };
            yield return $"{what} were compared between {Words.List(groups, "or")} and {design.Groups[0]} by {how}.";
        }

        if (design.HasGroups)
        {
            yield return Robust;
        }
    }

    private static string Correction(Experiment experiment)
    {
        int secondary = experiment.Effects.Where(effect => !effect.IsPrimary && double.IsFinite(effect.P))
            .DistinctBy(effect => effect.Variable.Column).Count();
        bool hasSeveral = experiment.Design.Groups.Count > 2 || experiment.Design.Phases.Count > 2;
        return $"Tests were two-sided. The primary measure was {experiment.Primary.Column}" +
            (hasSeveral ? ", whose p-values were corrected by Holm's method for the levels of each term" : "") +
            $". The p-values of the {Words.Count(secondary, "secondary measure")} were corrected together " +
            "by Holm's method within each term.";
    }
}
