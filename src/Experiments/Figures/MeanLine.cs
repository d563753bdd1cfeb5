using AstroBeats.Reports;

namespace AstroBeats.Experiments;

/// <summary>A line through the means of subjects, with their standard error shaded.</summary>
internal static class MeanLine
{
    public static double ErrorOf(Sample sample) => sample.Deviation / Math.Sqrt(sample.Count);

    /// <summary>Draws the line through the means of the subjects' values at each position.</summary>
    public static void Add(Plot plot, double[] xs, Sample[] samples, string colour)
    {
        double[] Edge(int side) => [.. samples.Select(sample => sample.Mean + (side * ErrorOf(sample)))];
        plot.Band(xs, Edge(-1), Edge(1), colour).Line(xs, [.. samples.Select(sample => sample.Mean)], colour, 1.6);
    }

    public static LegendKey[] Legend(IEnumerable<string> levels, Func<int, string> colourOf) =>
        [.. levels.Select((name, level) => new LegendKey(name, new Marker(colourOf(level), MarkerShape.Dash)))];
}
