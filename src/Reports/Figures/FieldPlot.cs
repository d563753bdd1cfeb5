namespace AstroBeats.Reports;

/// <summary>
/// A picture of the neuron to put markers on, at positions in the movie's pixels. It is dark on white, for print.
/// </summary>
internal static class FieldPlot
{
    private const double LongerSide = 330;

    // The neuron is kept pale, so that markers and their labels show on it.
    private const double Darkest = 0.6;

    /// <param name="image">The neuron.</param>
    /// <param name="field">The movie's pixels.</param>
    /// <param name="pixelSize">In µm; NaN when it is not known, which gives a scale bar in pixels.</param>
    /// <param name="title">Above the picture.</param>
    public static Plot Of(GreyImage image, Region field, double pixelSize, string title = "")
    {
        double zoom = LongerSide / Math.Max(field.Height, field.Width);

        // The scale bar has a strip of its own below the picture.
        double strip = 2 * Svg.FontSize / zoom;
        double right = field.Width - 0.5;
        double bottom = field.Height - 0.5;
        var x = Axis.Hidden(-0.5, right);
        var y = Axis.Hidden(bottom + strip, -0.5);
        var plot = new Plot(x, y, field.Width * zoom, (field.Height + strip) * zoom, title);
        byte[] inverted = Array.ConvertAll(image.Pixels, shade => (byte)(byte.MaxValue - (Darkest * shade)));
        plot.Image(Png.DataUri(inverted, image.Height, image.Width), -0.5, -0.5, right, bottom);
        plot.Line([-0.5, right, right, -0.5, -0.5], [-0.5, -0.5, bottom, bottom, -0.5], Palette.Black, 0.6);

        bool isKnown = double.IsFinite(pixelSize);
        double unit = isKnown ? pixelSize : 1;
        double length = Axis.RoundUp(field.Width * unit / 12);
        double left = right - (length / unit);
        double level = bottom + (strip / 2);
        double gap = Svg.HalfLetter / zoom;
        return plot.Line([left, right], [level, level], Palette.Black, 2.5)
            .Text(left - gap, level + (2 * gap), $"{Html.Number(length)} {(isKnown ? "µm" : "px")}", "end");
    }
}
