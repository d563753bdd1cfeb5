using AstroBeats.Imaging;

namespace AstroBeats.Experiments;

/// <summary>
/// A design with its results: the effects, the synapses followed through each subject's movies, and their changes.
/// </summary>
internal sealed class Experiment
{
    private readonly ILookup<string, Stretch> bySubject;

    /// <param name="design">The design.</param>
    /// <param name="stretches">The results of its rows. Those of a movie that failed are absent.</param>
    /// <param name="primary">The primary measure, as <see cref="Variables.Resolve"/> gives it.</param>
    /// <param name="threads">For matching fields.</param>
    /// <param name="cancellation">Stops the matching.</param>
    public Experiment(
        Design design, IEnumerable<Stretch> stretches, string primary, int threads = 1, CancellationToken cancellation = default)
    {
        Design = design;
        Stretches = [.. stretches.OrderBy(stretch => stretch.Row.Line)];
        Films = [.. Stretches.Select(stretch => stretch.Film).Distinct()];
        bySubject = Stretches.ToLookup(stretch => stretch.Row.Subject);
        Measures = new Variables(Stretches).Tested(primary);
        Primary = Measures.First(variable => variable.Column == primary);
        Effects = EffectFit.All(design, Measures, primary);

        var followed = new (List<SubjectField> Fields, List<Synapse> Synapses)[design.Subjects.Count];
        ParallelLoop.For(followed.Length, threads, index => followed[index] = Follow(design.Subjects[index]), null, cancellation);
        Fields = [.. followed.SelectMany(subject => subject.Fields)];
        Synapses = [.. followed.SelectMany(subject => subject.Synapses)];
        Changes = SynapseChange.Find(design, Synapses);
    }

    public Design Design { get; }

    public IReadOnlyList<Stretch> Stretches { get; }

    public IReadOnlyList<Film> Films { get; }

    public IReadOnlyList<Variable> Measures { get; }

    public Variable Primary { get; }

    public IReadOnlyList<Effect> Effects { get; }

    /// <summary>The primary measure's effects in the term that the design is about.</summary>
    public IEnumerable<Effect> Answers =>
        Effects.Where(effect => effect.IsPrimary && effect.Contrast.Term == Contrast.MainTerm(Design));

    /// <summary>Each group's own change between phases, which no correction covers.</summary>
    public IEnumerable<Effect> EffectsByGroup =>
        from variable in Measures
        from @group in Design.Groups
        from contrast in Contrast.Within(Design, @group)
        select EffectFit.Fit(Design, variable, contrast) with { IsPrimary = variable == Primary };

    public IReadOnlyList<SubjectField> Fields { get; }

    public IReadOnlyList<Synapse> Synapses { get; }

    public IReadOnlyList<SynapseChange> Changes { get; }

    /// <summary>A subject's recordings, in the order of the phases.</summary>
    public IEnumerable<Stretch> StretchesOf(DesignSubject subject) =>
        Design.Phases.SelectMany(phase => StretchesOf(subject, phase));

    public IEnumerable<Stretch> StretchesOf(DesignSubject subject, string phase) =>
        bySubject[subject.Name].Where(stretch => stretch.Row.Phase == phase);

    /// <summary>A group's subjects that have a result.</summary>
    public IEnumerable<DesignSubject> RecordedOf(string group) =>
        Design.SubjectsOf(group).Where(subject => bySubject.Contains(subject.Name));

    // Without phases there is nothing to follow, and each movie is a field of its own.
    private (List<SubjectField> Fields, List<Synapse> Synapses) Follow(DesignSubject subject)
    {
        Stretch[] stretches = [.. StretchesOf(subject)];
        IEnumerable<Film> films = stretches.Select(stretch => stretch.Film).Distinct();
        List<SubjectField> fields =
            Design.HasPhases ? SubjectField.Sort(subject, films) : [.. films.Select(film => new SubjectField(subject, film))];
        var synapses = new List<Synapse>();
        foreach (SubjectField field in fields)
        {
            synapses.AddRange(SynapseFinder.Find(field, stretches, synapses.Count));
        }

        return (fields, synapses);
    }
}
