using AstroBeats.Reports;

namespace AstroBeats.Experiments;

/// <summary>Each subject's value of one measure: lines from phase to phase, or points side by side, coloured by batch.</summary>
internal static class SubjectFigure
{
    private const double Height = 230;
    private const double Margins = 66;
    private const double LeastSlot = 58;
    private const double SlotPadding = 12;
    private const double Headroom = 0.05;

    // As shares of a slot: how far subjects are spread so as not to hide each other, and half of a median's bar.
    private const double PairedSpread = 0.24;
    private const double UnpairedSpread = 0.5;
    private const double HalfBar = 0.3;

    public static Figure Of(Design design, Variable variable)
    {
        double[] values = [.. variable.Readings.Values.Select(reading => reading.Value).Where(double.IsFinite).DefaultIfEmpty()];

        // Medians differ far less than rates do, and would be one flat line on an axis from 0.
        double lowest = variable.IsRate ? 0 : values.Min() - (Headroom * Math.Abs(values.Min()));
        Axis y = Axis.Linear(variable.Label, lowest, values.Max() + (Headroom * Math.Abs(values.Max())));
        Plot[] panels = design.HasPhases
            ? [.. design.Groups.Select((group, index) => Paired(design, variable, group, index == 0 ? y : y with { Label = "" }))]
            : [Unpaired(design, variable, y)];
        string each = design.HasPhases ? "Each line is one of the n subjects." : "Each point is one of the n subjects.";
        string what = variable.IsRate ? "Rates are over the observed time." : "A subject's value is the median of its events.";
        return new Figure($"subjects_{Figure.Slug(variable.Column)}", variable.Label, panels, Numbers(design, variable))
        {
            Legend =
            [
                .. design.Batches.Select((batch, index) => new LegendKey(batch, Palette.MarkerOf(index))),
                new("median", new Marker(Palette.Black, MarkerShape.Dash)),
            ],
            Caption = $"{each} {what}",
        };
    }

    private static Plot Paired(Design design, Variable variable, string group, Axis y)
    {
        DesignSubject[] subjects =
            [.. design.SubjectsOf(group).Where(subject => design.Phases.Any(phase => variable.Of(subject, phase) is not null))];
        Plot plot = Empty(design.Phases, y, Titles.WithCount(group, subjects.Length));
        foreach (var (index, subject) in subjects.Index())
        {
            double[] xs = [.. design.Phases.Select((_, slot) => slot + (PairedSpread * Offset(index, subjects.Length)))];
            double[] ys = [.. design.Phases.Select(phase => ValueOf(variable, subject, phase))];
            Marker marker = MarkerOf(design, subject);
            plot.Line(xs, ys, marker.Colour, 1.1);
            foreach (var (x, value) in xs.Zip(ys))
            {
                plot.Mark(x, value, marker, subject.Name);
            }
        }

        foreach (var (slot, phase) in design.Phases.Index())
        {
            AddMedian(plot, slot, subjects.Select(subject => ValueOf(variable, subject, phase)));
        }

        return plot;
    }

    private static Plot Unpaired(Design design, Variable variable, Axis y)
    {
        string phase = design.Phases[0];
        DesignSubject[] Measured(string group) =>
            [.. design.SubjectsOf(group).Where(subject => variable.Of(subject, phase) is not null)];
        Plot plot = Empty([.. design.Groups.Select(group => Titles.WithCount(group, Measured(group).Length))], y, "");
        foreach (var (slot, group) in design.Groups.Index())
        {
            DesignSubject[] subjects = Measured(group);
            foreach (var (index, subject) in subjects.Index())
            {
                double x = slot + (UnpairedSpread * Offset(index, subjects.Length));
                plot.Mark(x, ValueOf(variable, subject, phase), MarkerOf(design, subject), subject.Name);
            }

            AddMedian(plot, slot, subjects.Select(subject => ValueOf(variable, subject, phase)));
        }

        return plot;
    }

    private static Plot Empty(IReadOnlyList<string> slots, Axis y, string title)
    {
        double slot = Math.Max(LeastSlot, slots.Max(Svg.WidthOf) + SlotPadding);
        return new Plot(Axis.Categories("", slots), y, Margins + (slots.Count * slot), Height, title);
    }

    private static void AddMedian(Plot plot, int slot, IEnumerable<double> values)
    {
        double median = Sample.Of(values).Median;
        plot.Line([slot - HalfBar, slot + HalfBar], [median, median], Palette.Black);
    }

    // From −½ to ½.
    private static double Offset(int index, int count) => ((index + 0.5) / count) - 0.5;

    private static double ValueOf(Variable variable, DesignSubject subject, string phase) =>
        variable.Of(subject, phase)?.Value ?? double.NaN;

    private static Marker MarkerOf(Design design, DesignSubject subject) =>
        Palette.MarkerOf(design.Batches.TakeWhile(batch => batch != subject.Batch).Count());

    private static Table Numbers(Design design, Variable variable) => new(
        ["subject", "group", "batch", "phase", variable.Column, "events"],
        from subject in design.Subjects
        from phase in design.Phases
        let reading = variable.Of(subject, phase)
        where reading is not null
        select new object?[] { subject.Name, subject.Group, subject.Batch, phase, reading.Value.Value, reading.Value.Events });
}
