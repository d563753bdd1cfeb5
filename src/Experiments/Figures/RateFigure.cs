using AstroBeats.Reports;

namespace AstroBeats.Experiments;

/// <summary>The rate of events through each phase, as the mean of each group's subjects.</summary>
internal static class RateFigure
{
    private const int BinsInAll = 16;
    private const double Width = 400;
    private const double Height = 230;

    // A bin in which a subject was seen for less than this share of the time would give a wild rate.
    private const double LeastObserved = 0.25;

    public static Figure Of(Experiment experiment)
    {
        Design design = experiment.Design;
        var timeline = new Timeline(design, experiment.Stretches);
        Bin[] bins =
        [
            .. from @group in design.Groups
               from phase in timeline.Phases
               from bin in Bins(experiment, timeline, @group, phase)
               select bin,
        ];
        double highest = Sample.Of(bins.SelectMany(bin => new[] { bin.Rates.Mean, bin.Rates.Mean + bin.Error }))
            .Sorted.DefaultIfEmpty().Max();
        Axis y = Axis.Linear(Variables.RateLabel, 0, highest);
        var plot = new Plot(timeline.Axis, y, Width, Height);
        timeline.Mark(plot, y.Start, y.End);
        foreach (IGrouping<(string Group, string Phase), Bin> line in bins.GroupBy(bin => (bin.Group, bin.Phase)))
        {
            string colour = Palette.ColourOfGroup(design.Groups.TakeWhile(group => group != line.Key.Group).Count());
            double[] times = [.. line.Select(bin => (bin.Start + bin.End) / 2)];
            MeanLine.Add(plot, times, [.. line.Select(bin => bin.Rates)], colour);
            plot.Dots(times, [.. line.Select(bin => bin.Rates.Mean)], colour, 2.2);
        }

        var numbers = new Table(
            ["group", "phase", "start_s", "end_s", Variables.Rate, "sem", "subjects"],
            bins.Select(bin =>
                new object?[] { bin.Group, bin.Phase, bin.Start, bin.End, bin.Rates.Mean, bin.Error, bin.Rates.Count }));
        return new Figure("rate_over_time", "Rate over time", [plot], numbers)
        {
            Legend = MeanLine.Legend(
                design.Groups.Select(group => Titles.WithCount(group, experiment.RecordedOf(group).Count())),
                Palette.ColourOfGroup),
            Caption = "The mean of the n subjects, with its standard error shaded. Rates are over the time observed.",
        };
    }

    private static IEnumerable<Bin> Bins(Experiment experiment, Timeline timeline, string group, string phase)
    {
        var (first, last) = timeline.SpanOf(phase);
        int count = Math.Max(1, (int)Math.Round(BinsInAll * (last - first) / timeline.Seconds));
        for (int index = 0; index < count; index++)
        {
            double start = double.Lerp(first, last, (double)index / count);
            double end = double.Lerp(first, last, (index + 1.0) / count);
            IEnumerable<double> rates =
                from subject in experiment.Design.SubjectsOf(@group)
                let tally = Tally.Sum(experiment.StretchesOf(subject, phase)
                    .Select(stretch => stretch.Part.Between(timeline.FrameOf(stretch, start), timeline.FrameOf(stretch, end))))
                where tally.Seconds >= LeastObserved * (end - start)
                select tally.PerMinute;
            yield return new Bin(group, phase, start, end, Sample.Of(rates));
        }
    }

    private sealed record Bin(string Group, string Phase, double Start, double End, Sample Rates)
    {
        public double Error => MeanLine.ErrorOf(Rates);
    }
}
