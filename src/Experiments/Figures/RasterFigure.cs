using AstroBeats.Reports;

namespace AstroBeats.Experiments;

/// <summary>When each of a subject's synapses had an event.</summary>
internal static class RasterFigure
{
    private const double Width = 400;
    private const double HalfRow = 0.5;

    public static Figure Of(Experiment experiment, DesignSubject subject, IReadOnlyList<Synapse> synapses)
    {
        Stretch[] stretches = [.. experiment.StretchesOf(subject)];
        var timeline = new Timeline(experiment.Design, stretches);
        Plot plot = RasterPlot.Of(
            timeline.Axis, "Synapse", [.. synapses.Select(synapse => $"{synapse.Number}")], Width, Titles.Of(subject));
        bool isShaded = false;
        void Shade(Stretch stretch, int start, int end, int firstRow, int lastRow)
        {
            isShaded = true;
            plot.Unobserved(timeline.TimeOf(stretch, start), timeline.TimeOf(stretch, end), firstRow, lastRow);
        }

        foreach (Stretch stretch in stretches)
        {
            foreach (var (start, end) in stretch.Part.Observed.BlindSpans())
            {
                Shade(stretch, start, end, 0, synapses.Count - 1);
            }

            foreach (var (row, synapse) in synapses.Index())
            {
                Activity? activity = synapse.Activities.FirstOrDefault(activity => activity.Stretch == stretch);
                if (activity is not { Seconds: > 0 })
                {
                    Shade(stretch, stretch.Start, stretch.End, row, row);
                }

                IEnumerable<Transient> events = activity?.Events ?? [];
                plot.Events(row, events.Select(transient => timeline.TimeOf(stretch, transient.Peak.Frame)), Palette.Black);
            }
        }

        timeline.Mark(plot, synapses.Count - HalfRow, -HalfRow);
        var numbers = new Table(
            ["synapse", "phase", "movie", "id", "time_s"],
            from synapse in synapses
            from activity in synapse.Activities
            from transient in activity.Events
            let row = activity.Stretch.Row
            select new object?[]
            {
                synapse.Name, row.Phase, row.Movie.Name, transient.Id, timeline.TimeOf(activity.Stretch, transient.Peak.Frame),
            });
        return new Figure($"raster_{Figure.Slug(subject.Name)}", $"Events by synapse: {subject.Name}", [plot], numbers)
        {
            Legend = isShaded ? [RasterPlot.UnobservedKey] : [],
            Caption = "Each stroke is an event. Synapses are numbered from the top of the field down.",
        };
    }
}
