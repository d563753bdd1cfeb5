using AstroBeats.Formats;

namespace AstroBeats.Reports;

/// <summary>How steady a recording was: its drift and its brightness over time.</summary>
internal static class StabilityFigures
{
    private const int MostPoints = 600;
    private const double Height = 180;

    /// <summary>Null when no stage measured motion.</summary>
    public static Figure? Drift(Subject subject)
    {
        if (subject.Result.Drift is not { Count: > 0 } drift)
        {
            return null;
        }

        double pixelSize = subject.Result.Calibration.PixelSize;
        int[] frames = Imaging.Tiles.Spread(drift.Count, MostPoints);
        double[] times = Array.ConvertAll(frames, subject.Result.SecondsAtFrame);
        double[] down = Array.ConvertAll(frames, frame => drift[frame].Y * pixelSize * subject.Result.Calibration.PixelAspect);
        double[] right = Array.ConvertAll(frames, frame => drift[frame].X * pixelSize);
        double reach = down.Concat(right).Append(pixelSize).Max(Math.Abs);
        Plot plot = new Plot(MovieFigures.TimeAxis(subject), Axis.Linear("Shift (µm)", -reach, reach), height: Height)
            .Line(times, right, Plot.Faint, 1.5).Line(times, down);
        var numbers =
            new Table(["time_s", "down_um", "right_um"], times.Select((time, i) => new object?[] { time, down[i], right[i] }));
        return new Figure("drift", "Drift", [plot], numbers)
        {
            Legend =
            [
                new("down", new Marker(Palette.Blue, MarkerShape.Dash)),
                new("right", new Marker(Palette.Grey, MarkerShape.Dash)),
            ],
        };
    }

    /// <summary>Null without the movie, or for one with no resting level to lose, such as a movie of ΔF/F0.</summary>
    public static Figure? Brightness(Subject subject)
    {
        if (subject.Sample is not { } sample || !Array.TrueForAll(sample.Brightness, value => value > 0))
        {
            return null;
        }

        double first = FirstAndLast(sample).First;
        double[] times = Array.ConvertAll(sample.Frames, subject.Result.SecondsAtFrame);
        double[] percent = Array.ConvertAll(sample.Brightness, value => 100 * value / first);
        Axis y = Axis.Linear("Brightness (%)", 0, 1.05 * percent.Max(), exact: true);
        Plot plot = new Plot(MovieFigures.TimeAxis(subject), y, height: Height).Line(times, percent);
        var numbers = new Table(["time_s", "brightness_percent"], times.Select((time, i) => new object?[] { time, percent[i] }));
        return new Figure("bleaching", "Bleaching", [plot], numbers);
    }

    /// <summary>The mean brightness in the first tenth of the movie, and in the last.</summary>
    public static (double First, double Last) FirstAndLast(MovieSample sample)
    {
        int tenth = Math.Max(1, sample.Brightness.Length / 10);
        return (sample.Brightness[..tenth].Average(), sample.Brightness[^tenth..].Average());
    }
}
