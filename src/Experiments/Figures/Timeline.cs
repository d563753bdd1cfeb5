using AstroBeats.Reports;

namespace AstroBeats.Experiments;

/// <summary>A time axis on which phases lie end to end, each as long as its longest recording.</summary>
internal sealed class Timeline
{
    private const double Rounding = 1e-9;

    private readonly Dictionary<string, (double Start, double End)> spans = [];
    private readonly Dictionary<Stretch, double> offsets = [];

    public Timeline(Design design, IEnumerable<Stretch> stretches)
    {
        foreach (string phase in design.Phases)
        {
            double start = Seconds;
            IEnumerable<Stretch> inPhase = stretches.Where(stretch => stretch.Row.Phase == phase);
            foreach (IGrouping<string, Stretch> subject in inPhase.GroupBy(stretch => stretch.Row.Subject))
            {
                // A subject's repeated recordings of one phase follow each other.
                double end = start;
                foreach (Stretch stretch in subject)
                {
                    offsets[stretch] = end - start;
                    end += stretch.Duration;
                }

                Seconds = Math.Max(Seconds, end);
            }

            if (Seconds > start)
            {
                spans[phase] = (start, Seconds);
            }
        }
    }

    public double Seconds { get; }

    public IEnumerable<string> Phases => spans.Keys;

    public Axis Axis =>
        Axis.Linear(spans.Count > 1 ? "Time, with the phases end to end (s)" : "Time (s)", 0, Seconds, exact: true, ticks: 8);

    public (double Start, double End) SpanOf(string phase) => spans[phase];

    public double StartOf(Stretch stretch) => spans[stretch.Row.Phase].Start + offsets[stretch];

    public double TimeOf(Stretch stretch, int frame) => StartOf(stretch) + stretch.SecondsTo(frame);

    /// <summary>The first frame of a stretch that starts at or after a time; its end when there is none.</summary>
    public int FrameOf(Stretch stretch, double time) =>
        stretch.Start + Enumerable.Range(stretch.Start, stretch.End - stretch.Start)
            .Count(frame => TimeOf(stretch, frame) < time - Rounding);

    /// <summary>Names the phases above a plot, and rules a line between them.</summary>
    public void Mark(Plot plot, double bottom, double top)
    {
        foreach (var (phase, (start, end)) in spans)
        {
            plot.Text((start + end) / 2, top, phase);
            if (start > 0)
            {
                plot.Line([start, start], [bottom, top], Palette.Grey, 0.8, isDashed: true);
            }
        }
    }
}
