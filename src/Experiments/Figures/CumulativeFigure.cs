using AstroBeats.Reports;

namespace AstroBeats.Experiments;

/// <summary>
/// The cumulative distribution of a figure of events. Subjects are averaged, so a busy one counts no more than another.
/// </summary>
internal static class CumulativeFigure
{
    private const int Steps = 200;
    private const double Rounding = 1e-9;
    private const double Width = 280;
    private const double Height = 220;

    // The axis ends at this quantile, so that one far outlier does not squeeze the curves.
    private const double ShownShare = 0.99;

    /// <param name="experiment">The recordings.</param>
    /// <param name="column">The figure's name in tables.</param>
    /// <param name="label">Its name for people, with its unit.</param>
    /// <param name="values">A recording's values.</param>
    /// <returns>Null when no event has a value.</returns>
    public static Figure? Of(Experiment experiment, string column, string label, Func<Stretch, IEnumerable<double>> values)
    {
        Design design = experiment.Design;
        Sample[] Samples(string group, string phase) =>
        [
            .. design.SubjectsOf(group).Select(subject => Sample.Of(experiment.StretchesOf(subject, phase).SelectMany(values)))
                .Where(sample => sample.Count > 0),
        ];
        Curve[] curves =
            [.. from @group in design.Groups from phase in design.Phases select new Curve(@group, phase, Samples(@group, phase))];
        IReadOnlyList<double> all =
            Sample.Of(curves.SelectMany(curve => curve.Subjects).SelectMany(sample => sample.Sorted)).Sorted;
        if (all.Count == 0)
        {
            return null;
        }

        Axis x = Axis.Linear(label, Math.Min(0, all[0]), all[(int)(ShownShare * all.Count)]);
        double[] grid = [.. Enumerable.Range(0, Steps + 1).Select(step => double.Lerp(x.Start, x.End, (double)step / Steps))];
        IEnumerable<string> levels = design.HasPhases
            ? design.Phases
            : curves.Select(curve => Titles.WithCount(curve.Group, curve.Subjects.Length));
        Plot[] panels = design.HasPhases
            ? [.. curves.GroupBy(curve => curve.Group).Select(same => Panel(x, grid, [.. same], arePhases: true))]
            : [Panel(x, grid, curves, arePhases: false)];
        var numbers = new Table(
            ["group", "phase", column, "cumulative_share", "sem", "subjects"],
            from curve in curves
            from value in grid
            let shares = curve.SharesUpTo(value)
            select new object?[] { curve.Group, curve.Phase, value, shares.Mean, MeanLine.ErrorOf(shares), shares.Count });
        return new Figure($"cumulative_{Figure.Slug(column)}", $"{label}, cumulative", panels, numbers)
        {
            Legend = MeanLine.Legend(levels, design.HasPhases ? Palette.ColourOfPhase : Palette.ColourOfGroup),
            Caption = "The mean of the n subjects' own cumulative distributions, with its standard error shaded.",
        };
    }

    private static Plot Panel(Axis x, double[] grid, Curve[] curves, bool arePhases)
    {
        string title = arePhases ? Titles.WithCount(curves[0].Group, curves.Max(curve => curve.Subjects.Length)) : "";
        var plot = new Plot(x, Axis.Linear("Cumulative share of events", 0, 1), Width, Height, title);
        foreach (var (level, curve) in curves.Index())
        {
            string colour = arePhases ? Palette.ColourOfPhase(level) : Palette.ColourOfGroup(level);
            MeanLine.Add(plot, grid, [.. grid.Select(curve.SharesUpTo)], colour);
        }

        return plot;
    }

    private sealed record Curve(string Group, string Phase, Sample[] Subjects)
    {
        public Sample SharesUpTo(double limit) => Sample.Of(Subjects.Select(sample =>
            (double)sample.Sorted.TakeWhile(value => value <= limit + Rounding).Count() / sample.Count));
    }
}
