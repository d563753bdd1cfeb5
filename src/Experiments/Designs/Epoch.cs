using System.Globalization;

namespace AstroBeats.Experiments;

/// <summary>Frames of a movie's file, from <paramref name="First"/> up to but not including <paramref name="End"/>.</summary>
internal sealed record Epoch(int First, int? End)
{
    // Spreadsheets turn 0:300 into a time of day, so a dash serves as well as the colon of --frames.
    private static readonly char[] Separators = [':', '-', '–'];

    public static Epoch Whole { get; } = new(0, null);

    /// <summary>Reads <c>0:300</c>, <c>300:</c> or <c>0-300</c>. Empty text is the whole movie; anything else is null.</summary>
    public static Epoch? Parse(string text)
    {
        if (text.Length == 0)
        {
            return Whole;
        }

        if (text.Split(Separators, StringSplitOptions.TrimEntries) is not [string start, string end]
            || !TryBound(start, out int? first)
            || !TryBound(end, out int? last))
        {
            return null;
        }

        var epoch = new Epoch(first ?? 0, last);
        return epoch.End <= epoch.First ? null : epoch;
    }

    public bool Overlaps(Epoch other) => First < (other.End ?? int.MaxValue) && other.First < (End ?? int.MaxValue);

    public override string ToString() => this == Whole ? "" : FormattableString.Invariant($"{First}:{End}");

    private static bool TryBound(string text, out int? bound)
    {
        bool isNumber = int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int frame);
        bound = isNumber ? frame : null;
        return isNumber || text.Length == 0;
    }
}
