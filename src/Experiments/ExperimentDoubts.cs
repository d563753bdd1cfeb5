namespace AstroBeats.Experiments;

/// <summary>What could make an experiment's answer an artefact of its recordings or of their analysis.</summary>
internal static class ExperimentDoubts
{
    private const string Detection =
        "That changes which events can be detected, so a difference in rate or amplitude may come from the imaging.";

    private const string Time =
        "Rates allow for that, but a shorter recording shows fewer of the synapses and gives rougher values.";

    public static IEnumerable<string> Of(Experiment experiment) =>
    [
        .. experiment.Stretches.Select(stretch => stretch.Warning).OfType<string>(),
        .. OfAnalysis(experiment),
        .. OfOverlaps(experiment),
        .. OfFields(experiment),
        .. OfImaging(experiment),
        .. EffectDoubts.OfBatches(experiment.Design, experiment.Primary),
        .. EffectDoubts.OfSize(experiment.Design, experiment.Effects),
    ];

    private static IEnumerable<string> OfAnalysis(Experiment experiment)
    {
        IReadOnlyList<Film> films = experiment.Films;
        if (films.DistinctBy(film => StageList.Describe(film.Result.Record)).ToArray() is [var first, var other, ..])
        {
            yield return $"{first.Name} and {other.Name} were analysed with different stages or parameters.";
        }

        IEnumerable<IEnumerable<Film>> copies = films.Where(film => film.Result.Record.Input.Fingerprint.Length > 0)
            .GroupBy(film => (film.Result.Record.Input.Fingerprint, film.Result.Record.Input.Selection));
        foreach (IEnumerable<Film> same in copies.Where(same => same.Count() > 1))
        {
            yield return $"{Words.List(same.Select(film => film.Name))} are the same recording, and count as separate movies.";
        }

        int reviewed = films.Count(film => film.Result.IsReviewed);
        if (reviewed > 0 && reviewed < films.Count)
        {
            yield return $"Only {reviewed} of the {films.Count} movies are reviewed, which can itself make a difference.";
        }
    }

    private static IEnumerable<string> OfOverlaps(Experiment experiment) =>
        from movie in experiment.Stretches.GroupBy(stretch => stretch.Film)
        from one in movie
        from other in movie
        where one.Row.Line < other.Row.Line
        let shared = one.Events.Count(other.Holds)
        where shared > 0
        select $"The regions of lines {one.Row.Line} and {other.Row.Line} overlap, " +
            $"and both count {Words.Count(shared, "event")}.";

    private static IEnumerable<string> OfFields(Experiment experiment)
    {
        SubjectField[] refused = [.. experiment.Fields.Where(field => field.Refused is not null)];
        foreach (SubjectField field in refused)
        {
            var (reference, match) = field.Refused!;
            yield return $"{field.Subject.Name}: {field.Reference.Name} is not matched to {reference.Name} as the same field, " +
                $"because {match.Refusal} (correlation {TextTable.Share(match.Correlation)}). Their synapses keep different " +
                "names. Their rates are still paired, so check that they show one subject.";
        }

        string[] absent = [.. experiment.Films.Where(film => !film.HasMovie).Select(film => film.Name)];
        if (experiment.Design.HasPhases && absent.Length > 0)
        {
            yield return $"The movie of {Words.List(absent)} is no longer where it was analysed. It has no traces, " +
                "and its field is matched by its dendrite mask.";
        }
    }

    private static IEnumerable<string> OfImaging(Experiment experiment)
    {
        var variables = new Variables(experiment.Stretches);
        Variable Scale(string label, Func<Calibration, double> value) =>
            variables.Condition(label, stretches => stretches.Average(stretch => value(stretch.Film.Result.Calibration)));
        (Variable Condition, string Consequence)[] checks =
        [
            (variables.Noise, Detection),
            (Scale("The frame rate", scale => scale.FrameRate), Detection),
            (Scale("The pixel size", scale => scale.PixelSize), Detection),
            (variables.Condition("Observed time", pooled => pooled.Sum(stretch => stretch.Part.Figures.ObservedSeconds)), Time),
        ];
        return checks.SelectMany(check => EffectDoubts.OfBalance(experiment.Design, check.Condition, check.Consequence));
    }
}
