namespace AstroBeats.Reports;

/// <summary>A labelled position on an axis.</summary>
internal sealed record Tick(double Value, string Text);

/// <summary>One axis of a plot. Its start is at the left or the bottom, and may be above its end.</summary>
internal sealed record Axis(string Label, double Start, double End, IReadOnlyList<Tick> Ticks, bool IsLogarithmic = false)
{
    // A value this near to a round number, in steps, is that number.
    private const double Rounding = 1e-9;

    // The widest factor from 1 that each set of ticks serves on an axis of ratios.
    private static readonly (double Reach, double[] Ticks)[] RatioTicks =
    [
        (1.25, [0.8, 0.9, 1, 1.1, 1.25]),
        (2, [0.5, 0.7, 1, 1.4, 2]),
        (4, [0.25, 0.5, 1, 2, 4]),
        (10, [0.1, 0.2, 0.5, 1, 2, 5, 10]),
        (30, [0.03, 0.1, 0.3, 1, 3, 10, 30]),
        (100, [0.01, 0.1, 1, 10, 100]),
    ];

    /// <summary>Whether it has neither a line nor ticks, as beside a picture.</summary>
    public bool IsHidden => Ticks.Count == 0 && Label.Length == 0;

    public static Axis Hidden(double start, double end) => new("", start, end, []);

    /// <summary>An axis over a range, widened to round numbers unless <paramref name="exact"/>.</summary>
    /// <param name="label">With its unit.</param>
    /// <param name="low">The least value to show.</param>
    /// <param name="high">The greatest value to show.</param>
    /// <param name="exact">Whether to end at the values given.</param>
    /// <param name="leastStep">1 for counts.</param>
    /// <param name="ticks">About how many steps to make.</param>
    public static Axis Linear(string label, double low, double high, bool exact = false, double leastStep = 0, int ticks = 5)
    {
        var (start, end) = NotEmpty(low, high);
        double step = Math.Max(leastStep, RoundUp((end - start) / ticks));
        if (!exact)
        {
            start = Math.Floor((start / step) + Rounding) * step;
            end = Math.Ceiling((end / step) - Rounding) * step;
        }

        var marks = new List<Tick>();
        for (double i = Math.Ceiling((start / step) - Rounding); i <= (end / step) + Rounding; i++)
        {
            marks.Add(new Tick(i * step, Formats.Table.Number(i * step)));
        }

        return new Axis(label, start, end, marks);
    }

    /// <summary>An axis of whole decades around a range above 0.</summary>
    public static Axis Logarithmic(string label, double low, double high)
    {
        bool isValid = low > 0 && high >= low && double.IsFinite(high);
        int first = isValid ? (int)Math.Floor(Math.Log10(low)) : 0;
        int last = Math.Max(first + 1, isValid ? (int)Math.Ceiling(Math.Log10(high)) : 0);
        return Through(label, Enumerable.Range(first, last - first + 1).Select(power => Math.Pow(10, power)));
    }

    /// <summary>A logarithmic axis around 1 and a range of ratios, as far as those are within a factor of 100.</summary>
    public static Axis Ratios(string label, double low, double high)
    {
        double reach = Math.Max(1 / low, high);
        double[] ticks = RatioTicks.FirstOrDefault(choice => choice.Reach >= reach, RatioTicks[^1]).Ticks;
        double start = ticks.LastOrDefault(tick => tick < 1 && tick <= low, ticks[0]);
        double end = ticks.FirstOrDefault(tick => tick > 1 && tick >= high, ticks[^1]);
        return Through(label, ticks.Where(tick => tick >= start && tick <= end));
    }

    /// <summary>An axis with the names at 0, 1, 2 and so on.</summary>
    public static Axis Categories(string label, IReadOnlyList<string> names) =>
        new(label, -0.5, Math.Max(1, names.Count) - 0.5, [.. names.Select((name, index) => new Tick(index, name))]);

    /// <summary>The least of 1, 2 and 5 times a power of ten that is at least <paramref name="value"/>.</summary>
    public static double RoundUp(double value)
    {
        double power = Math.Pow(10, Math.Floor(Math.Log10(value)));
        return power * (value / power) switch { <= 1.000001 => 1, <= 2.000001 => 2, <= 5.000001 => 5, _ => 10 };
    }

    /// <summary>The same axis the other way round, so that a list reads downwards.</summary>
    public Axis Reversed() => this with { Start = End, End = Start };

    /// <summary>How far along a value is, from 0 to 1.</summary>
    public double Fraction(double value) =>
        IsLogarithmic ? Math.Log(value / Start) / Math.Log(End / Start) : (value - Start) / (End - Start);

    private static Axis Through(string label, IEnumerable<double> values)
    {
        Tick[] marks = [.. values.Select(value => new Tick(value, Html.Number(value)))];
        return new Axis(label, marks[0].Value, marks[^1].Value, marks, IsLogarithmic: true);
    }

    // A single value gets a tenth of itself on each side.
    private static (double Start, double End) NotEmpty(double low, double high)
    {
        if (!double.IsFinite(high - low))
        {
            return (0, 1);
        }

        if (high - low > Math.Max(1e-300, Rounding * Math.Abs(low)))
        {
            return (low, high);
        }

        double margin = Math.Abs(low) / 10;
        return low == 0 ? (0, 1) : (low - margin, low + margin);
    }
}
