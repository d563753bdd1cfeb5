using System.Globalization;

namespace AstroBeats.Results;

/// <summary>Runs of frames, written as <c>10:20,57,300:</c>. They are kept sorted and merged, so equal sets are equal.</summary>
internal sealed record FrameRanges
{
    private const int Open = int.MaxValue;

    private readonly (int Start, int End)[] runs;

    /// <summary>The frames of any of these runs, each from its start to before its end.</summary>
    public FrameRanges(IEnumerable<(int Start, int End)> unsorted)
    {
        var merged = new List<(int Start, int End)>();
        foreach (var (start, end) in unsorted.Where(run => run.End > run.Start).OrderBy(run => run.Start))
        {
            if (merged.Count > 0 && start <= merged[^1].End)
            {
                merged[^1] = (merged[^1].Start, Math.Max(merged[^1].End, end));
            }
            else
            {
                merged.Add((start, end));
            }
        }

        runs = [.. merged];
    }

    public static FrameRanges None { get; } = new([]);

    public IReadOnlyList<(int Start, int End)> Runs => runs;

    /// <summary>How many frames there are, once no run is open at its end.</summary>
    public int Count => runs.Sum(run => run.End - run.Start);

    /// <summary>The frames of any of these boxes.</summary>
    public static FrameRanges Of(IEnumerable<Box> boxes) => new(boxes.Select(box => (box.Start, box.End)));

    /// <summary>Reads ranges with commas between them. Null if the text is anything else.</summary>
    public static FrameRanges? Parse(string text)
    {
        var runs = new List<(int, int)>();
        foreach (string range in text.Split(','))
        {
            var (start, end) = range.Split(':', StringSplitOptions.TrimEntries) switch
            {
                [string only] => (Bound(only, null), Bound(only, null) + 1),
                [string first, string last] => (Bound(first, 0), Bound(last, Open)),
                _ => (null, null),
            };
            if (!(start < end))
            {
                return null;
            }

            runs.Add((start.Value, end.Value));
        }

        return new FrameRanges(runs);
    }

    public bool Contains(int frame)
    {
        int found = Array.BinarySearch(runs, (frame, Open));
        int last = found >= 0 ? found : ~found - 1;
        return last >= 0 && frame < runs[last].End;
    }

    /// <summary>The part from <paramref name="start"/> to before <paramref name="end"/>.</summary>
    public FrameRanges Within(int start, int end) =>
        new(runs.Select(run => (Math.Max(run.Start, start), Math.Min(run.End, end))));

    public bool Equals(FrameRanges? other) => other is not null && runs.AsSpan().SequenceEqual(other.runs);

    public override int GetHashCode() => runs.Length;

    /// <summary>The text that <see cref="Parse"/> reads; empty for no frames.</summary>
    public override string ToString() =>
        string.Join(',', runs.Select(run => run.End == Open ? $"{run.Start}:" : $"{run.Start}:{run.End}"));

    private static int? Bound(string text, int? missing) =>
        text.Length == 0 ? missing
        : int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int frame) ? frame
        : null;
}
