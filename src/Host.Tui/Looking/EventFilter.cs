using System.Globalization;
using System.Text.RegularExpressions;

namespace AstroBeats.Host.Tui;

/// <summary>Reads a filter such as <c>synaptic -rejected snr>5</c>. A row must meet every term.</summary>
internal static partial class EventFilter
{
    public const string Example = "synaptic -rejected frame<300";

    private static readonly string[] WordColumns = ["kind", "review", "outcome"];

    private static readonly string[] UsualWords =
    [
        EventKinds.Synaptic, EventKinds.Dendritic, EventKinds.OutOfFocus, EventKinds.Unclassified,
        "unreviewed", "accepted", "rejected", "added", "matched", "false", "missed",
    ];

    /// <exception cref="UsageException">A term names no column, kind, verdict or outcome.</exception>
    public static Predicate<EventRow> Parse(string text, IEnumerable<string> columns, IEnumerable<string> kinds)
    {
        Predicate<EventRow>[] terms = [.. Term().Matches(text).Select(term => Parse(term, columns, UsualWords.Union(kinds)))];
        return row => Array.TrueForAll(terms, term => term(row));
    }

    private static Predicate<EventRow> Parse(Match term, IEnumerable<string> columns, IEnumerable<string> words)
    {
        bool wanted = !term.Groups["not"].Success;
        string name = term.Groups["name"].Value;
        string relation = term.Groups["relation"].Value;
        string value = term.Groups["value"].Value;
        string? column = relation.Length == 0 ? null : Complete(name, columns.Union(WordColumns), "column");
        if (column is null || (WordColumns.Contains(column) && relation is "=" or "==" or "!="))
        {
            string word = Complete(column is null ? name : value, words, "kind, verdict or outcome");
            return row => WordColumns.Any(other => row.Word(other) == word) == (wanted != (relation == "!="));
        }

        if (WordColumns.Contains(column)
            || !double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out double limit))
        {
            throw new UsageException(
                $"'{term.Value}' does not compare a measurement with a number. Write it as in frame>=10 or y<99.5.");
        }

        return row => row.Number(column) is var number && wanted == relation switch
        {
            "<" => number < limit,
            "<=" => number <= limit,
            ">" => number > limit,
            ">=" => number >= limit,
            "!=" => number != limit,
            _ => number == limit,
        };
    }

    private static string Complete(string start, IEnumerable<string> names, string what)
    {
        string[] fitting = [.. names.Where(name => name.StartsWith(start, StringComparison.OrdinalIgnoreCase))];
        return Array.Find(fitting, name => name.Length == start.Length) ?? fitting switch
        {
            [string only] => only,
            [] => throw new UsageException($"No {what} is called '{start}'. Did you mean '{Spelling.Nearest(start, names)}'?"),
            _ => throw new UsageException($"'{start}' could be {string.Join(" or ", fitting)}. Type more of it."),
        };
    }

    [GeneratedRegex(@"(?<not>[-!])?(?<name>[^\s<>=!]+|\S)(\s*(?<relation><=|>=|==|!=|<|>|=)\s*(?<value>\S*))?")]
    private static partial Regex Term();
}
