using AstroBeats.Reports;

namespace AstroBeats.Experiments;

/// <summary>A field's synapses on a picture of the neuron, marked by how their rates changed.</summary>
internal static class ChangeMap
{
    // More numbers than this would hide the neuron, so only the synapses that changed keep theirs.
    private const int MostNumbered = 40;

    private static readonly Dictionary<Fate, Marker> Markers = new()
    {
        [Fate.Rose] = new(Palette.Vermilion, MarkerShape.TriangleUp, 4.6),
        [Fate.Appeared] = new(Palette.Vermilion, MarkerShape.Diamond, 4.6),
        [Fate.Fell] = new(Palette.Blue, MarkerShape.TriangleDown, 4.6),
        [Fate.FellSilent] = new(Palette.Blue, MarkerShape.Square, 4.6),
        [Fate.WithinChance] = new(Palette.Black, Radius: 3.6, IsHollow: true),
        [Fate.TooFewEvents] = new(Palette.Black, Radius: 2),
        [Fate.OutOfView] = new(Palette.Black, MarkerShape.Cross),
    };

    /// <param name="design">The design.</param>
    /// <param name="field">The field, whose reference movie is shown.</param>
    /// <param name="changes">Its synapses in each later phase, which gets a panel.</param>
    public static Figure Of(Design design, SubjectField field, IReadOnlyList<SynapseChange> changes)
    {
        Plot[] panels =
        [
            .. changes.GroupBy(change => change.Phase)
                .Select(phase => Panel(field, $"{Titles.Of(field.Subject)}, {phase.Key} / {design.Phases[0]}", [.. phase])),
        ];
        string name = field.Subject.Name;
        return new Figure($"map_{Figure.Slug(name)}", $"Changes in rate: {name}", panels, SynapseTables.Changes(changes))
        {
            Legend =
            [
                .. changes.Select(change => change.RateFate).Distinct().Order()
                    .Select(fate => new LegendKey(SynapseChange.TextOf(fate), Markers[fate])),
            ],
            Caption = $"The synapses on the mean image of {field.Reference.Name}, in inverted grey. A coloured one changed " +
                "its rate by more than chance, at a false discovery rate of 5%.",
        };
    }

    private static Plot Panel(SubjectField field, string title, SynapseChange[] changes)
    {
        Plot plot = field.Reference.Draw(title);
        var labels = new List<(double X, double Y, string Text)>();
        foreach (SynapseChange change in changes.OrderBy(change => change.Rate.IsClear))
        {
            var (y, x) = field.Reference.Grid.PixelOf(change.Synapse.Place);
            if (Math.Min(y, x) < 0 || y > field.Reference.Grid.Height || x > field.Reference.Grid.Width)
            {
                // Only a later movie shows it.
                continue;
            }

            string tooltip = $"{change.Synapse.Name}: {change.Before.Events} then {Words.Count(change.After.Events, "event")}";
            plot.Mark(x, y, Markers[change.RateFate], tooltip);
            labels.Add((x, y, changes.Length <= MostNumbered || change.Rate.IsClear ? $"{change.Synapse.Number}" : ""));
        }

        return plot.Callouts(labels);
    }
}
