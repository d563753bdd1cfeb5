using System.Globalization;
using AstroBeats.Engine;

namespace AstroBeats.Experiments;

/// <summary>The names in one column of a design. Spellings that a reader would take for the same name are one level.</summary>
internal sealed class Levels
{
    // A name this short can differ from another in one letter on purpose.
    private const int ShortestMistyped = 4;

    private static readonly string[] References =
        ["before", "pre", "baseline", "control", "ctrl", "vehicle", "untreated", "sham", "wt"];

    private readonly string column;
    private readonly ILookup<string, string> spellings;

    /// <param name="column">What a level is, such as "group".</param>
    /// <param name="cells">Every row's name as it was typed.</param>
    public Levels(string column, IEnumerable<string> cells)
    {
        this.column = column;
        spellings = cells.ToLookup(KeyOf);
    }

    /// <summary>The level's commonest spelling.</summary>
    public string this[string cell] => spellings[KeyOf(cell)].Select(Tidy).CountBy(name => name).MaxBy(name => name.Value).Key;

    /// <summary>A sentence for each level that was spelt in visibly different ways.</summary>
    public IEnumerable<string> Merged() =>
        from level in spellings
        let name = this[level.First()]
        let others = level.Select(Tidy).Distinct().Where(other => other != name).Select(other => $"'{other}'").ToArray()
        where others.Length > 0
        select $"{Words.List(others)} is read as the {column} '{name}'.";

    /// <summary>A sentence for each name that is used once, and is one slip away from a commoner one.</summary>
    public IEnumerable<string> Suspects() =>
        from rare in spellings
        where rare.Count() == 1 && rare.Key.Length >= ShortestMistyped
        from common in spellings
        where common.Count() > 1 && Digits(rare.Key) == Digits(common.Key) && AreOneSlipApart(rare.Key, common.Key)
        select $"The {column} '{this[rare.First()]}' has one row, and is kept apart from '{this[common.First()]}'. " +
            "Is it mistyped?";

    /// <summary>A sentence if only a later level is named like a reference, as in a table that was sorted.</summary>
    public IEnumerable<string> MisplacedReference()
    {
        string[] keys = [.. spellings.Select(level => level.Key)];
        if (!References.Contains(keys[0]) && Array.Find(keys, References.Contains) is { } likely)
        {
            yield return $"The reference {column} is '{this[keys[0]]}', which the table lists first. " +
                $"For ratios over '{this[likely]}', list that first.";
        }
    }

    private static bool AreOneSlipApart(string a, string b) =>
        Spelling.Edits(a, b) == 1 || (Spelling.Edits(a, b) == 2 && a.Order().SequenceEqual(b.Order()));

    private static string Digits(string name) => string.Concat(name.Where(char.IsDigit));

    // Takes away the differences that cannot be seen.
    private static string Tidy(string cell)
    {
        string visible = string.Concat(cell.Where(c => char.GetUnicodeCategory(c) != UnicodeCategory.Format));
        return ComposedText.Of(string.Join(' ', visible.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)));
    }

    private static string KeyOf(string cell)
    {
        string plain = string.Concat(UserTable.Plain(Tidy(cell)).Select(c => c switch
        {
            '\u2010' or '\u2011' or '–' or '—' or '\u2212' => '-',
            '‘' or '’' => '\'',
            'µ' => 'μ',
            '\u2126' => 'Ω',
            '\u212b' => 'Å',
            '⁺' => '+',
            '²' or '₂' => '2',
            _ => c,
        }));
        string key = plain.TrimEnd('.', ',', ';', ':', '。', ' ').ToLowerInvariant();

        // A period before a digit is a decimal point.
        return key is ['.', >= '0' and <= '9', ..] ? key : key.TrimStart('.', ',', ';', ':', ' ');
    }
}
