namespace AstroBeats.Evaluation;

/// <summary>How the combinations of values are explored.</summary>
internal enum SearchMethod
{
    /// <summary>The grid when it has at most 100 combinations, otherwise climbing.</summary>
    Auto,

    /// <summary>Every combination.</summary>
    Grid,

    /// <summary>One parameter at a time over all its values, then steps in two at once, until nothing improves.</summary>
    Climb,
}

/// <summary>Finds the best combination of values. A point holds one index an axis.</summary>
/// <typeparam name="T">What is maximised.</typeparam>
/// <param name="axes">In the pipeline's order. The last changes most often, since it repeats the fewest stages.</param>
/// <param name="measure">Called once for each point that is tried.</param>
internal sealed class Search<T>(IReadOnlyList<SearchAxis> axes, Func<int[], T> measure)
    where T : IComparable<T>
{
    private const int LargestAutomaticGrid = 100;

    private readonly Dictionary<string, T> known = [];
    private int[] best = [.. axes.Select(axis => axis.Start)];
    private (T Value, int Nearness)? record;
    private double expectedTrials;

    /// <summary>Hears the share of the trials that is done, which for a climb is a guess.</summary>
    public Action<double>? Progress { get; init; }

    public int[] Run(SearchMethod method)
    {
        double combinations = axes.Aggregate(1.0, (product, axis) => product * axis.Values.Count);
        bool isGrid = method == SearchMethod.Grid || (method == SearchMethod.Auto && combinations <= LargestAutomaticGrid);
        expectedTrials = isGrid ? combinations : 4 * axes.Sum(axis => axis.Values.Count);
        if (isGrid)
        {
            Try(axes.Aggregate<SearchAxis, IEnumerable<int[]>>(
                [[]], (points, axis) => points.SelectMany(point => axis.Values.Select((_, index) => (int[])[.. point, index]))));
            return best;
        }

        Try([best]);
        for (bool improved = true; improved;)
        {
            improved = false;
            for (int axis = axes.Count - 1; axis >= 0; axis--)
            {
                improved |= Try(Line(best, axis));
            }

            // A threshold and a weight trade off along a ridge, which steps in one parameter alone cannot follow.
            improved = improved || Try(Diagonals(best));
        }

        return best;
    }

    private bool Try(IEnumerable<int[]> points)
    {
        bool improved = false;
        foreach (int[] point in points)
        {
            string key = string.Join(' ', point);
            if (!known.TryGetValue(key, out T? value))
            {
                known[key] = value = measure(point);
                Progress?.Invoke(known.Count / Math.Max(expectedTrials, known.Count + 1));
            }

            // Of equal results, the one that changes the recipe least is the safest on other movies.
            var rank = (value, -point.Select((index, axis) => Math.Abs(index - axes[axis].Start)).Sum());
            if (record is not { } held || rank.CompareTo(held) > 0)
            {
                record = rank;
                best = point;
                improved = true;
            }
        }

        return improved;
    }

    private IEnumerable<int[]> Line(int[] through, int axis) =>
        axes[axis].Values.Select((_, index) => Move(through, axis, index - through[axis]));

    private IEnumerable<int[]> Diagonals(int[] around) =>
        from first in Enumerable.Range(0, axes.Count)
        from firstStep in (int[])[-1, 1]
        from second in Enumerable.Range(first + 1, axes.Count - first - 1)
        from secondStep in (int[])[-1, 1]
        let point = Move(Move(around, first, firstStep), second, secondStep)
        where point.Select((index, axis) => index >= 0 && index < axes[axis].Values.Count).All(inside => inside)
        select point;

    private static int[] Move(int[] point, int axis, int steps) =>
        [.. point.Select((index, i) => i == axis ? index + steps : index)];
}
