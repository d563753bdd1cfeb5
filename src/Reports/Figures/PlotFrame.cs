using System.Text;

namespace AstroBeats.Reports;

/// <summary>A plot's area within its margins, and the axes around it. Positions are from the top left corner.</summary>
internal sealed class PlotFrame
{
    private const double UsualLeft = 52;
    private const double UsualRight = 14;
    private const double UsualTop = 10;
    private const double UsualBottom = 40;
    private const double TickLength = 4;
    private const double LabelGap = 7;
    private const double LineHeight = 17;

    private readonly Axis x;
    private readonly Axis y;

    /// <summary>The margins grow beyond the given size for a title, and for long names on the vertical axis.</summary>
    public PlotFrame(Axis x, Axis y, double width, double height, string title)
    {
        this.x = x;
        this.y = y;
        Title = title;
        double labels = y.Ticks.Select(tick => Svg.WidthOf(tick.Text)).DefaultIfEmpty().Max();
        double needed = labels + LabelGap + (y.Label.Length > 0 ? LineHeight : 0);
        bool isBare = x.IsHidden && y.IsHidden;
        Left = isBare ? TickLength : Math.Max(UsualLeft, needed);
        Top = UsualTop + (title.Length > 0 ? LineHeight : 0);
        Right = Left + (isBare ? width : width - UsualLeft - UsualRight);
        Bottom = Top + (isBare ? height : height - UsualTop - UsualBottom);
        Width = Math.Max(Right + UsualRight, ((Left + Right) / 2) + (Svg.WidthOf(title) / 2) + LabelGap);
        Height = Bottom + (isBare ? TickLength : UsualBottom - (x.Label.Length > 0 ? 0 : LineHeight - TickLength));
    }

    public string Title { get; }

    public double Left { get; }

    public double Right { get; }

    public double Top { get; }

    public double Bottom { get; }

    public double Width { get; }

    public double Height { get; }

    public double X(double value) => double.Lerp(Left, Right, x.Fraction(value));

    public double Y(double value) => double.Lerp(Bottom, Top, y.Fraction(value));

    /// <summary>Level rules and a baseline, in the colours of the page's style sheet.</summary>
    public string ForPage()
    {
        string rules = string.Concat(y.Ticks.Select(tick => $"M{At(Left, Y(tick.Value))}H{Svg.Number(Right)}"));
        return $"<path class=\"rule\" d=\"{rules}\"/><path class=\"axis\" d=\"{Baseline()}\"/>{Labels()}";
    }

    /// <summary>Two black axes with ticks, as journals print them.</summary>
    public string ForPrint()
    {
        string ticks = string.Concat(y.Ticks.Select(tick => $"M{At(Left, Y(tick.Value))}h{Svg.Number(-TickLength)}"));
        string upright = y.IsHidden ? "" : $"M{At(Left, Top)}V{Svg.Number(Bottom)}{ticks}";
        string steps = upright + (x.IsHidden ? "" : Baseline());
        return (steps.Length > 0 ? Svg.Path(steps, "fill:none;stroke:#000;stroke-linecap:square") : "") + Labels();
    }

    private static string At(double left, double top) => $"{Svg.Number(left)} {Svg.Number(top)}";

    private string Baseline() => $"M{At(Left, Bottom)}H{Svg.Number(Right)}"
        + string.Concat(x.Ticks.Select(tick => $"M{At(X(tick.Value), Bottom)}v{Svg.Number(TickLength)}"));

    private string Labels()
    {
        var labels = new StringBuilder();
        foreach (Tick tick in y.Ticks)
        {
            labels.Append(Svg.Text(Left - LabelGap, Y(tick.Value) + Svg.HalfLetter, tick.Text, "end"));
        }

        foreach (Tick tick in x.Ticks)
        {
            labels.Append(Svg.Text(X(tick.Value), Bottom + LineHeight, tick.Text));
        }

        double middle = (Left + Right) / 2;
        labels.Append(Svg.Text(Math.Max(middle, Svg.WidthOf(Title) / 2), Svg.FontSize, Title, isBold: true));
        labels.Append(Svg.Text(middle, Bottom + (2 * LineHeight), x.Label));
        if (y.Label.Length > 0)
        {
            labels.Append("<g transform=\"rotate(-90)\">").Append(Svg.Text(-(Top + Bottom) / 2, Svg.FontSize, y.Label))
                .Append("</g>");
        }

        return labels.ToString();
    }
}
