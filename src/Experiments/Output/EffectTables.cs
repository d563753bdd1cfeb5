namespace AstroBeats.Experiments;

/// <summary>The tables of effects, and of the numbers that they come from.</summary>
internal static class EffectTables
{
    public static Table Of(IEnumerable<Effect> effects) => new(
        ["measure", "term", "estimate", "low", "high", "p", "p_holm", "role", "ratio_of", "unit", "n", "df", "note"],
        effects.Select(effect => new object?[]
        {
            effect.Variable.Column,
            effect.Contrast.Term,
            effect.Ratio,
            effect.Low,
            effect.High,
            effect.P,
            effect.CorrectedP,
            effect.IsPrimary ? "primary" : "secondary",
            effect.Contrast.Label,
            effect.Contrast.Unit,
            effect.Units.Sum(),
            effect.Logarithm.Freedom,
            effect.Note,
        }));

    /// <summary>Every subject's readings in long form, for R or another program.</summary>
    public static Table Subjects(Design design, IEnumerable<Variable> variables) => new(
        ["measure", "subject", "group", "batch", "phase", "events", "value", "analysed"],
        from variable in variables
        from subject in design.Subjects
        from phase in design.Phases
        let reading = variable.Of(subject, phase)
        where reading is not null
        select new object?[]
        {
            variable.Column, subject.Name, design.GroupAsListed(subject.Group, phase), subject.Batch, phase,
            reading.Value.Events, reading.Value.Value, reading.Value.Analysed,
        });
}
