using AstroBeats.Reports;

namespace AstroBeats.Experiments;

/// <summary>All the figures of an experiment, by what they show.</summary>
internal sealed class ExperimentFigures
{
    public ExperimentFigures(Experiment experiment)
    {
        Design design = experiment.Design;
        Effects = [.. EffectFigure.All(experiment.Effects)];
        IEnumerable<Variable> primaryFirst = experiment.Measures.OrderBy(measure => measure != experiment.Primary);
        Subjects = [.. primaryFirst.Select(measure => SubjectFigure.Of(design, measure))];

        string[] columns = [EventColumns.Amplitude, EventColumns.Decay, EventColumns.Area, experiment.Primary.Column];
        Figure?[] events =
        [
            RateFigure.Of(experiment),
            CumulativeFigure.Of(experiment, "interval_s", "Interval between events (s)", stretch => stretch.Intervals()),
            .. experiment.Measures.Where(measure => !measure.IsRate && columns.Contains(measure.Column)).Select(measure =>
                CumulativeFigure.Of(
                    experiment, measure.Column, measure.Label, stretch => stretch.Events.Select(one => one[measure.Column]))),
        ];
        Events = [.. events.OfType<Figure>()];

        ILookup<SubjectField, SynapseChange> changes = experiment.Changes.ToLookup(change => change.Synapse.Field);
        var synapses = new List<Figure>();
        foreach (IGrouping<DesignSubject, Synapse> subject in experiment.Synapses.GroupBy(synapse => synapse.Subject))
        {
            synapses.Add(RasterFigure.Of(experiment, subject.Key, [.. subject]));
            synapses.AddRange(subject.Select(synapse => synapse.Field).Distinct()
                .Where(field => changes[field].Any(change => change.RateFate != Fate.OutOfView))
                .Select(field => ChangeMap.Of(design, field, [.. changes[field]])));
        }

        Synapses = synapses;
    }

    /// <summary>The design's main term comes first.</summary>
    public IReadOnlyList<Figure> Effects { get; }

    /// <summary>The primary measure comes first.</summary>
    public IReadOnlyList<Figure> Subjects { get; }

    public IReadOnlyList<Figure> Events { get; }

    public IReadOnlyList<Figure> Synapses { get; }
}
