namespace AstroBeats.Reports;

/// <summary>A labelled position on an axis.</summary>
internal sealed record Tick(double Value, string Text);

/// <summary>One axis of a plot. <paramref name="Start"/> is at the left or the bottom, and may be above <paramref name="End"/>.</summary>
internal sealed record Axis(string Label, double Start, double End, IReadOnlyList<Tick> Ticks, bool IsLogarithmic = false)
{
    /// <summary>An axis over a range, widened to round numbers unless <paramref name="exact"/>.</summary>
    /// <param name="label">With its unit.</param>
    /// <param name="low">The least value to show.</param>
    /// <param name="high">The greatest value to show.</param>
    /// <param name="exact">Whether to end at the values given.</param>
    /// <param name="leastStep">1 for counts.</param>
    /// <param name="ticks">About how many steps to make.</param>
    public static Axis Linear(string label, double low, double high, bool exact = false, double leastStep = 0, int ticks = 5)
    {
        (low, high) = double.IsFinite(high - low) ? (low, high) : (0, 1);
        if (!(high - low > Math.Max(1e-300, 1e-9 * Math.Abs(low))))
        {
            (low, high) = low == 0 ? (0, 1) : (low - (Math.Abs(low) / 10), low + (Math.Abs(low) / 10));
        }

        double step = Math.Max(leastStep, RoundUp((high - low) / ticks));
        (low, high) = exact ? (low, high) : (Math.Floor((low / step) + 1e-9) * step, Math.Ceiling((high / step) - 1e-9) * step);
        var marks = new List<Tick>();
        for (double i = Math.Ceiling((low / step) - 1e-9); i <= (high / step) + 1e-9; i++)
        {
            marks.Add(new Tick(i * step, Formats.Table.Number(i * step)));
        }

        return new Axis(label, low, high, marks);
    }

    /// <summary>An axis of whole decades around a range above 0.</summary>
    public static Axis Logarithmic(string label, double low, double high)
    {
        (low, high) = low > 0 && high >= low && double.IsFinite(high) ? (low, high) : (1, 10);
        int first = (int)Math.Floor(Math.Log10(low)), last = Math.Max(first + 1, (int)Math.Ceiling(Math.Log10(high)));
        Tick[] marks = [.. Enumerable.Range(first, last - first + 1)
            .Select(power => new Tick(Math.Pow(10, power), Html.Number(Math.Pow(10, power))))];
        return new Axis(label, marks[0].Value, marks[^1].Value, marks, IsLogarithmic: true);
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

    /// <summary>How far along a value is, from 0 to 1.</summary>
    public double Fraction(double value) =>
        IsLogarithmic ? Math.Log(value / Start) / Math.Log(End / Start) : (value - Start) / (End - Start);
}
