namespace AstroBeats.Reports;

/// <summary>The paper's box plot: the median, the quartiles, whiskers to the extremes, and the values beside each box.</summary>
/// <param name="Title">What the values are.</param>
/// <param name="Groups">Each group's values, finite and in rising order.</param>
/// <param name="IsShare">Whether they lie between 0 and 1.</param>
internal sealed record BoxPlot(string Title, IReadOnlyList<IReadOnlyList<double>> Groups, bool IsShare)
{
    private const int MostDots = 400, LettersAcross = 44;

    // Okabe and Ito's colours, which people with any common colour blindness can tell apart.
    private static readonly int[] Palette = [0x0072B2, 0xE69F00, 0x009E73, 0xCC79A7, 0x56B4E9, 0xD55E00, 0x8C8C8C];

    public bool IsEmpty => Groups.All(values => values.Count == 0);

    public static string ColourOf(int group) => Html.Colour(Palette[group % Palette.Length]);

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
            string colour = ColourOf(group);
            double left = group - 0.3, right = group + 0.04, middle = (left + right) / 2;
            var (low, median, high) = (Quantile(values, 0.25), Quantile(values, 0.5), Quantile(values, 0.75));
            plot.Rectangle(left, low, right, high, colour, 0.35, $"{names[group]}: median {Html.Number(median)}, n = {values.Count}")
                .Line([middle, middle, double.NaN, middle, middle], [values[0], low, 0, high, values[^1]], colour, 1.2)
                .Line([left, right], [median, median], colour, 2.5);

            // Steps of the golden ratio spread the dots evenly, and the same on every run.
            int count = Math.Min(values.Count, MostDots);
            double[] xs = [.. Enumerable.Range(0, count).Select(i => group + 0.13 + (0.2 * ((0.5 + (i * 0.618034)) % 1)))];
            double[] ys =
                [.. Enumerable.Range(0, count).Select(i => values[(int)((long)i * (values.Count - 1) / Math.Max(1, count - 1))])];
            plot.Dots(xs, ys, colour, Math.Clamp(12 / Math.Sqrt(count), 1.2, 3), 0.8);
        }

        return plot.ToSvg();
    }

    private static double Quantile(IReadOnlyList<double> sorted, double fraction)
    {
        double rank = fraction * (sorted.Count - 1);
        return double.Lerp(sorted[(int)rank], sorted[(int)Math.Ceiling(rank)], rank % 1);
    }
}
