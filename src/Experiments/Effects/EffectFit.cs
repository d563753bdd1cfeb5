namespace AstroBeats.Experiments;

/// <summary>A subject's logarithm in a contrast: of its figure, or of its later figure over its first.</summary>
internal sealed record SubjectScore(DesignSubject Subject, double Logarithm, IReadOnlyList<Reading> Readings);

/// <summary>Estimates effects. Each subject is reduced to one number first, so that events never count as replicates.</summary>
internal static class EffectFit
{
    // With fewer events than this in a typical recording, the added half event decides a rate's logarithm.
    private const double TooFewEvents = 2;

    // Below this the half event still draws a ratio towards 1.
    private const double FewEvents = 5;

    /// <summary>
    /// Every term for every measure. In each term, the primary measure is one family of tests, and the rest another.
    /// </summary>
    public static Effect[] All(Design design, IEnumerable<Variable> variables, string primary)
    {
        Contrast[] contrasts = [.. Contrast.Of(design)];
        Effect[] effects =
        [
            .. from variable in variables.OrderBy(variable => variable.Column != primary)
               from contrast in contrasts
               select Fit(design, variable, contrast) with { IsPrimary = variable.Column == primary },
        ];
        foreach (var family in effects.Index().ToLookup(entry => (entry.Item.Contrast.Term, entry.Item.IsPrimary)))
        {
            double[] corrected = Corrections.Holm([.. family.Select(entry => entry.Item.P)]);
            foreach (var (entry, p) in family.Zip(corrected))
            {
                effects[entry.Index] = entry.Item with { CorrectedP = p };
            }
        }

        return effects;
    }

    public static Effect Fit(Design design, Variable variable, Contrast contrast)
    {
        SubjectScore[] scores = Scores(design, variable, contrast);
        Datum[] data = Data(scores, contrast);
        int second = data.Count(datum => datum.IsSecond);
        var unknown = new Effect(
            variable, contrast, Estimate.None, contrast.ComparesGroups ? [data.Length - second, second] : [data.Length]);
        if (Array.Exists(scores, score => !double.IsFinite(score.Logarithm)))
        {
            return unknown with { Note = "no ratio: some values are not above 0" };
        }

        double[] counts = variable.IsRate ? TypicalCounts(scores) : [];
        if (scores.Length == 0 || (variable.IsRate && counts.Max() < TooFewEvents))
        {
            return unknown with { Note = "too few events" };
        }

        Estimate estimate = contrast.ComparesGroups
            ? LinearModel.Difference(data)
            : LinearModel.Mean(data.Select(datum => datum.Value));
        string note = "";
        if (!estimate.HasInterval)
        {
            note = unknown.Units.Min() < 2
                ? $"no interval: it needs more than one {contrast.Unit}"
                : "no interval: no scatter to judge by";
        }
        else if (counts.Any(count => count < FewEvents))
        {
            note = "few events: the ratio is rough, and drawn towards 1";
        }

        return unknown with { Logarithm = estimate, Note = note };
    }

    /// <summary>
    /// The subjects that have every phase of the contrast. One with no event in either phase shows no change of rate.
    /// </summary>
    public static SubjectScore[] Scores(Design design, Variable variable, Contrast contrast)
    {
        var scores = new List<SubjectScore>();
        foreach (DesignSubject subject in contrast.Groups.SelectMany(design.SubjectsOf))
        {
            Reading[] readings = [.. contrast.Phases.Select(phase => variable.Of(subject, phase)).OfType<Reading>()];
            bool isSilent = variable.IsRate && contrast.ComparesPhases && readings.All(reading => reading.Events == 0);
            if (readings.Length == contrast.Phases.Count && !isSilent)
            {
                double reference = contrast.ComparesPhases ? Math.Log(readings[0].Analysed) : 0;
                scores.Add(new SubjectScore(subject, Math.Log(readings[^1].Analysed) - reference, readings));
            }
        }

        return [.. scores];
    }

    private static Datum[] Data(SubjectScore[] scores, Contrast contrast)
    {
        bool IsSecond(SubjectScore score) => score.Subject.Group != contrast.Groups[0];
        return contrast.Layout switch
        {
            Layout.ByBatch =>
            [
                .. scores.GroupBy(score => (score.Subject.Group, score.Subject.Batch))
                    .Select(batch => new Datum(batch.Average(score => score.Logarithm), IsSecond(batch.First()))),
            ],
            Layout.WithinBatches =>
            [
                .. from score in scores
                   group score by score.Subject.Batch into batch
                   where batch.Any(IsSecond) && !batch.All(IsSecond)
                   from score in batch
                   select new Datum(score.Logarithm, IsSecond(score), batch.Key),
            ],
            _ => [.. scores.Select(score => new Datum(score.Logarithm, IsSecond(score)))],
        };
    }

    // The median count of each group in each phase.
    private static double[] TypicalCounts(SubjectScore[] scores) =>
    [
        .. from score in scores
           from reading in score.Readings.Index()
           group (double)reading.Item.Events by (score.Subject.Group, reading.Index) into counts
           select Sample.Of(counts).Median,
    ];
}
