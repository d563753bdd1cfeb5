namespace AstroBeats.Reports;

/// <summary>The paper's box plot: the median, the quartiles, whiskers to the extremes, and the values beside each box.</summary>
/// <param name="Title">What the values are.</param>
/// <param name="Groups">Each group's values, finite and in rising order.</param>
/// <param name="IsShare">Whether they lie between 0 and 1.</param>
internal sealed record BoxPlot(string Title, IReadOnlyList<IReadOnlyList<double>> Groups, bool IsShare)
{
    private const int MostDots = 400;
    private const int LettersAcross = 44;

    // Within a group's slot, which is 1 wide: the box is left of the middle, and the dots right of it.
    private const double BoxLeft = -0.3;
    private const double BoxRight = 0.04;
    private const double DotsLeft = 0.13;
    private const double DotsWidth = 0.2;

    // Steps of the golden ratio spread the dots evenly, and the same on every run.
    private const double GoldenRatio = 0.618034;

    public bool IsEmpty => Groups.All(values => values.Count == 0);

    public string ToSvg(IReadOnlyList<string> names)
    {
        double[] all = [.. Groups.SelectMany(values => values)];
        int room = Math.Max(3, LettersAcross / names.Count);
        var plot = new Plot(
            Axis.Categories("", [.. names.Select(name => name.Length <= room ? name : name[..(room - 1)] + "…")]),
            IsShare ? Axis.Linear("", 0, 1) : Axis.Linear("", Math.Min(0, all.Min()), all.Max()),
            height: 260);
        foreach (var (group, values) in Groups.Index().Where(entry => entry.Item.Count > 0))
        {
            AddBox(plot, group, names[group], values);
            AddDots(plot, group, values);
        }

        return plot.ToSvg();
    }

    private static void AddBox(Plot plot, int group, string name, IReadOnlyList<double> values)
    {
        string colour = Palette.ColourOf(group);
        double left = group + BoxLeft;
        double right = group + BoxRight;
        double middle = (left + right) / 2;
        var sample = Sample.Of(values);
        double low = sample.Quantile(0.25);
        double median = sample.Median;
        double high = sample.Quantile(0.75);
        plot.Rectangle(left, low, right, high, colour, 0.35, $"{name}: median {Html.Number(median)}, n = {values.Count}")
            .Strokes([middle], values[0], low, colour, 1.2)
            .Strokes([middle], high, values[^1], colour, 1.2)
            .Line([left, right], [median, median], colour, 2.5);
    }

    private static void AddDots(Plot plot, int group, IReadOnlyList<double> values)
    {
        int[] shown = [.. Enumerable.Range(0, Math.Min(values.Count, MostDots))];
        double[] xs = [.. shown.Select(i => group + DotsLeft + (DotsWidth * ((0.5 + (i * GoldenRatio)) % 1)))];
        double[] ys = [.. shown.Select(i => values[(int)((long)i * (values.Count - 1) / Math.Max(1, shown.Length - 1))])];
        double radius = Math.Clamp(12 / Math.Sqrt(shown.Length), 1.2, 3);
        plot.Dots(xs, ys, Palette.ColourOf(group), radius, 0.8);
    }
}
