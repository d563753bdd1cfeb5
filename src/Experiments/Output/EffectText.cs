namespace AstroBeats.Experiments;

/// <summary>Effects for people.</summary>
internal static class EffectText
{
    /// <summary>Such as "2.01 (1.70 to 2.38)".</summary>
    public static string Ratio(Effect effect) =>
        effect.Logarithm.HasInterval
            ? $"{Number(effect.Ratio)} ({Number(effect.Low)} to {Number(effect.High)})"
            : Number(effect.Ratio);

    /// <summary>"= 0.012" or "&lt; 0.001".</summary>
    public static string P(double p) => TextTable.P(p) is ['<', .. string limit] ? $"< {limit}" : $"= {TextTable.P(p)}";

    /// <summary>What a contrast's ratio is, in a sentence.</summary>
    public static string Meaning(Contrast contrast)
    {
        if (contrast.ComparesGroups && contrast.ComparesPhases)
        {
            return $"A group's change from {contrast.Phases[0]}, over the same change in {contrast.Groups[0]}.";
        }

        string first = contrast.ComparesGroups ? contrast.Groups[0] : contrast.Phases[0];
        string where = contrast.ComparesGroups ? contrast.Phases[0] : contrast.Groups[0];
        string level = contrast.Term == Contrast.Group ? "group" : "phase";
        return $"Each later {level} over {first}{(where.Length > 0 ? $", in {where}" : "")}.";
    }

    /// <summary>A header, and a row for each effect.</summary>
    public static string[][] Rows(IEnumerable<Effect> effects) =>
    [
        ["Measure", "Term", "Ratio of", "Ratio (95% interval)", "p", "p, Holm", "n", "Note"],
        .. effects.Select(effect => (string[])
        [
            effect.Variable.Name + (effect.IsPrimary ? " (primary)" : ""),
            effect.Contrast.Term,
            effect.Contrast.Label,
            Ratio(effect),
            TextTable.P(effect.P),
            TextTable.P(effect.CorrectedP),
            string.Join(" + ", effect.Units.Reverse()),
            effect.Note,
        ]),
    ];

    /// <summary>The answer about one measure, in a sentence.</summary>
    public static string Answer(Effect effect)
    {
        Contrast contrast = effect.Contrast;
        if (!double.IsFinite(effect.Ratio))
        {
            return $"{effect.Variable.Name}, {contrast.Label}: no ratio, {effect.Note.Split(": ")[^1]}.";
        }

        string times = $"{Number(effect.Ratio)} times";
        IReadOnlyList<string> levels = contrast.ComparesGroups ? contrast.Groups : contrast.Phases;
        string claim = contrast.ComparesGroups && contrast.ComparesPhases
            ? $"the ratio {contrast.Phases[1]} / {contrast.Phases[0]} is {times} as large in {levels[1]} as in {levels[0]}"
            : $"{levels[1]} is {times} {levels[0]}";
        string certainty = effect.Logarithm.HasInterval
            ? $"95% interval {Number(effect.Low)} to {Number(effect.High)}, p {P(effect.CorrectedP)}"
            : effect.Note;
        string units = $"{string.Join(" and ", effect.Units.Reverse())} {(effect.Units is [1] ? contrast.Unit : contrast.Units)}";
        return $"{effect.Variable.Name}: {claim} ({certainty}; {units}).";
    }

    // Two decimals line up in a column, and show a small ratio's first digits too.
    private static string Number(double ratio) => ratio is >= 0.1 and < 100
        ? ratio.ToString("F2", System.Globalization.CultureInfo.InvariantCulture)
        : TextTable.Number(ratio);
}
