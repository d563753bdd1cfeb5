using AstroBeats.Reports;

namespace AstroBeats.Experiments;

/// <summary>The ratios of one term with their intervals, a row for each measure.</summary>
internal static class EffectFigure
{
    private const double Width = 290;
    private const double RowHeight = 17;
    private const double Margins = 50;

    /// <summary>A figure for each term that has an estimate, the design's main question first.</summary>
    public static IEnumerable<Figure> All(IEnumerable<Effect> effects) =>
        effects.Where(effect => double.IsFinite(effect.Ratio)).GroupBy(effect => effect.Contrast.Term).Reverse()
            .Select(term => Of(term.Key, [.. term]));

    private static Figure Of(string term, Effect[] effects)
    {
        double[] ratios = [.. effects.SelectMany(one => new[] { one.Ratio, one.Low, one.High }).Where(double.IsFinite)];
        Axis x = Axis.Ratios("", ratios.Min(), ratios.Max());
        Plot[] panels =
        [
            .. effects.GroupBy(effect => effect.Contrast.Label)
                .Select(same => Panel([.. same], x with { Label = $"Ratio ({same.Key})" })),
        ];
        return new Figure($"effects_{Figure.Slug(term)}", $"Effects: {term}", panels, EffectTables.Of(effects))
        {
            Legend = [new("primary measure", MarkerOf(isPrimary: true)), new("secondary measure", MarkerOf(isPrimary: false))],
            Caption = $"{EffectText.Meaning(effects[0].Contrast)} Bars are 95% intervals, not corrected for the number of " +
                $"measures; the p-values are. The unit is the {effects[0].Contrast.Unit}; the CSV gives each n.",
        };
    }

    private static Plot Panel(Effect[] effects, Axis x)
    {
        Axis y = Axis.Categories("", [.. effects.Select(effect => effect.Variable.Name)]).Reversed();
        var plot = new Plot(x, y, Math.Max(Width, Svg.WidthOf(x.Label) + Margins), Margins + (RowHeight * effects.Length));
        plot.Line([1, 1], [y.Start, y.End], Palette.Grey, 0.8, isDashed: true);
        double Shown(double ratio) => Math.Clamp(ratio, x.Start, x.End);
        foreach (var (row, effect) in effects.Index())
        {
            Marker marker = MarkerOf(effect.IsPrimary);
            plot.Line([Shown(effect.Low), Shown(effect.High)], [row, row], marker.Colour, 1.5);
            if (Shown(effect.Ratio) == effect.Ratio)
            {
                plot.Mark(effect.Ratio, row, marker);
            }
        }

        Tick[] Cells(Func<Effect, string> text) => [.. effects.Select((effect, row) => new Tick(row, text(effect)))];
        return plot.Column("Ratio (95% interval)", Cells(EffectText.Ratio))
            .Column("p (Holm)", Cells(effect => TextTable.P(effect.CorrectedP)));
    }

    private static Marker MarkerOf(bool isPrimary) =>
        isPrimary ? new Marker(Palette.Vermilion, MarkerShape.Diamond, 3.6) : new Marker(Palette.Black, Radius: 2.8);
}
