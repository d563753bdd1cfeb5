namespace AstroBeats.Experiments;

/// <summary>What a reader must know before trusting the effects.</summary>
internal static class EffectDoubts
{
    private const int FewestUnits = 3;

    // An interval that holds both no change and a change by this factor has settled nothing.
    private const double LargeChange = 2;

    // Beyond this factor, noise or observed time decides a noticeable share of what is detected.
    private const double Imbalance = 1.25;

    /// <summary>Whether the design is large enough to answer its question about the primary measure.</summary>
    public static IEnumerable<string> OfSize(Design design, IEnumerable<Effect> effects)
    {
        string term = Contrast.MainTerm(design);
        foreach (Effect effect in effects.Where(effect => effect.IsPrimary && effect.Contrast.Term == term))
        {
            string what = $"{effect.Variable.Column} ({effect.Contrast.Label})";
            string units = Words.Count(effect.Units.Min(), effect.Contrast.Unit, effect.Contrast.Units);
            if (effect.Units.Min() < FewestUnits)
            {
                string where = effect.Contrast.ComparesGroups ? " in a group" : "";
                yield return $"The design is too small to tell: {what} rests on {units}{where}, " +
                    $"and needs at least {FewestUnits}.";
            }
            else if (effect.Note.Length > 0)
            {
                yield return $"For {what}, {effect.Note}.";
            }
            else if (effect.P >= Corrections.Significance && (effect.High > LargeChange || effect.Low < 1 / LargeChange))
            {
                yield return $"The design is too small to tell: {what} may be anywhere from {TextTable.Number(effect.Low)} " +
                    $"to {TextTable.Number(effect.High)}. That is no evidence that nothing changed.";
            }
        }
    }

    /// <summary>Whether batches keep subjects out of a comparison, or respond differently.</summary>
    public static IEnumerable<string> OfBatches(Design design, Variable primary)
    {
        foreach (string group in design.Groups.Where(group => design.LayoutOf(group) == Layout.WithinBatches))
        {
            string[] shared = design.SharedBatches(group);
            string[] alone =
            [
                .. design.SubjectsOf(design.Groups[0]).Concat(design.SubjectsOf(group))
                    .Where(subject => !shared.Contains(subject.Batch)).Select(subject => subject.Name),
            ];
            if (alone.Length > 0)
            {
                yield return $"{group} is compared with {design.Groups[0]} within batches. " +
                    $"That leaves out {Words.List(alone)}, whose batch has only one of the two.";
            }
        }

        IEnumerable<Contrast> changes = Contrast.Within(design, design.Groups[0]);
        foreach (Contrast contrast in changes.Where(contrast => contrast.Layout != Layout.ByBatch))
        {
            Sample[] batches =
            [
                .. EffectFit.Scores(design, primary, contrast).GroupBy(score => score.Subject.Batch)
                    .Select(batch => Sample.Of(batch.Select(score => score.Logarithm))),
            ];
            double p = LinearModel.SameMean(batches);
            if (p < Corrections.Significance)
            {
                yield return $"The change in {primary.Column} ({contrast.Label}) differs between batches " +
                    $"(p {EffectText.P(p)}). Its interval holds for these batches, and is too narrow for a new one.";
            }
        }
    }

    /// <summary>
    /// Whether a condition of the recordings, such as their noise, differs along any of the design's contrasts.
    /// </summary>
    /// <param name="design">The design.</param>
    /// <param name="condition">Its label names it in the sentence.</param>
    /// <param name="consequence">A sentence on what the difference does.</param>
    public static IEnumerable<string> OfBalance(Design design, Variable condition, string consequence)
    {
        string[] differences =
        [
            .. from contrast in Contrast.Of(design)
               let ratio = EffectFit.Fit(design, condition, contrast).Ratio
               where Math.Abs(Math.Log(ratio)) > Math.Log(Imbalance)
               select $"{TextTable.Number(ratio)} times ({contrast.Label})",
        ];
        return differences.Length > 0 ? [$"{condition.Label} differs: {string.Join("; ", differences)}. {consequence}"] : [];
    }
}
