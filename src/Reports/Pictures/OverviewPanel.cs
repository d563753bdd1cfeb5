namespace AstroBeats.Reports;

/// <summary>The column beside the overview's picture, drawn from the top down.</summary>
internal sealed class OverviewPanel(Canvas canvas, Subject subject, Region place)
{
    public const int Width = 440, LeastHeight = 860;
    private const int Bright = 0xF2F4F8, Faint = 0x9AA4BA, Well = 0x151A27, Care = 0xF5C060, MostKinds = 5, TraceRows = 2,
        TraceColumns = 3;

    private readonly MovieResult result = subject.Result;
    private int y = place.Top;

    public void Draw()
    {
        float size = Math.Clamp(26 * Width / Math.Max(1, Lettering.Measure(subject.Name, 26)), 16, 26);
        canvas.Write(Lettering.Fit(subject.Name, size, Width + 1), place.Left, y += 34, size, Bright);
        y += 10;
        foreach (string line in new[] { subject.TimeScale, subject.SpaceScale,
            $"{subject.Recipe} recipe, AstroBeats {result.Record.Version}" })
        {
            canvas.Write(Lettering.Fit(line, 13, Width), place.Left, y += 26, 13, Faint);
        }

        y += 82;
        Figure(0, Html.Number(result.Figures.Events), subject.EventsLabel);
        Figure(1, Html.Number(result.Figures.PerMinute), "per minute");
        if (result.Sites is { } sites)
        {
            Figure(2, Html.Number(sites.Count), sites.Count == 1 ? "site" : "sites");
        }

        y += 48;
        foreach (string kind in KindColours.KindsIn(result.Events).Take(MostKinds))
        {
            Key(kind, result.Events.Count(transient => transient.Kind == kind), KindColours.Of(kind));
        }

        Key("action potentials", result.ActionPotentials.Count, KindColours.ActionPotential);
        if (result.Artefacts.LeftOut.Any())
        {
            Key("left out", QualityAccount.Percent(QualityAccount.ShareLeftOut(result)), KindColours.Of(Treatment.LeftOut));
        }

        if (result.Warnings.Count > 0)
        {
            canvas.Write($"{Html.Count(result.Warnings.Count, "warning")}: see run.json", place.Left, y += 34, 13, Care);
        }

        List<Transient> strongest = [.. subject.ByStrength()
            .Where(transient => EventTrace.Exists(transient, subject.Movie)).Take(TraceRows * TraceColumns)];
        int traceRows = (strongest.Count + TraceColumns - 1) / TraceColumns;
        Raster(place.Bottom - 28 - (traceRows == 0 ? 0 : 48 + (traceRows * 88)));
        Traces(strongest);
    }

    private void Figure(int column, string value, string label)
    {
        float left = place.Left + (column * 156);
        canvas.Write(value, left, y, Math.Min(36, 36 * 126 / Lettering.Measure(value, 36)), Bright);
        canvas.Write(label, left, y + 28, 13, Faint);
    }

    private void Key(string label, int count, int colour) => Key(label, Html.Number(count), colour);

    private void Key(string label, string amount, int colour)
    {
        y += 30;
        canvas.Line(place.Left + 7, y - 6, place.Left + 7, y - 6, 14);
        canvas.Paint(colour);
        canvas.Write(Lettering.Fit(label, 14, Width - 130), place.Left + 28, y, 14, Bright);
        canvas.Write(amount, place.Right, y, 14, Bright, anchor: 1);
    }

    private void Raster(int bottom)
    {
        canvas.Write("Events over time, by row of the field", place.Left, y += 50, 13, Faint);
        int top = y + 14;
        canvas.Fill(place.Left, top, place.Right, bottom, Well);
        LeftOutMarks.ShadeFrames(canvas, subject, new Region(top, place.Left, bottom - top, Width));
        float X(double frame) => (float)(place.Left + (Width * subject.ShareAt(frame)));
        foreach (ActionPotential spike in result.ActionPotentials)
        {
            canvas.Fill((int)X(spike.FirstFrame), top, (int)X(spike.LastFrame + 1) + 1, bottom, KindColours.ActionPotential, 110);
        }

        float reach = result.Events.Count > 600 ? 1 : 3.5f;
        foreach (Transient transient in result.Events)
        {
            float x = X(transient.Peak.Frame + 0.5),
                middle = top + 7 + ((bottom - top - 14f) * transient.Peak.Y / subject.Bounds.Region.Height);
            canvas.Line(x, middle - reach, x, middle + reach, result.Events.Count > 600 ? 1.6f : 2.6f);
            canvas.Paint(KindColours.Of(transient.Kind));
        }

        if (result.Events.Count == 0)
        {
            canvas.Write("No events were found", place.Left + (Width / 2), (top + bottom) / 2, 16, Bright, anchor: 0.5f);
        }

        IReadOnlyList<Tick> ticks = Axis.Linear("", 0, subject.End, exact: true, ticks: 6).Ticks;
        foreach (Tick tick in ticks)
        {
            float share = (float)(tick.Value / subject.End), x = place.Left + ((Width - 1) * share);
            canvas.Fill((int)x, bottom, (int)x + 1, bottom + 5, Faint);
            canvas.Write(
                tick == ticks[^1] ? tick.Text + " s" : tick.Text, x, bottom + 23, 11, Faint, share == 0 ? 0 : share > 0.97
                ? 1
                : 0.5f);
        }

        y = bottom + 28;
    }

    private void Traces(List<Transient> events)
    {
        if (events.Count == 0)
        {
            return;
        }

        canvas.Write($"Strongest events, with their peak {subject.TraceOf(events[0]).Unit}", place.Left, y += 42, 13, Faint);
        const int Gap = 8, CellWidth = (Width - (Gap * (TraceColumns - 1))) / TraceColumns, CellHeight = 80;
        for (int i = 0; i < events.Count; i++)
        {
            int left = place.Left + (i % TraceColumns * (CellWidth + Gap)),
                top = y + 14 + (i / TraceColumns * (CellHeight + Gap));
            float[] values = subject.TraceOf(events[i]).Values;
            float low = 0, high = float.Epsilon;
            foreach (float value in values)
            {
                (low, high) = float.IsFinite(value) ? (Math.Min(low, value), Math.Max(high, value)) : (low, high);
            }

            float X(int index) => left + 8 + ((CellWidth - 16f) * index / (values.Length - 1));
            float Y(int index) => top + CellHeight - 8 - ((CellHeight - 16) * (values[index] - low) / (high - low));
            canvas.Fill(left, top, left + CellWidth, top + CellHeight, Well);
            for (int j = 1; j < values.Length; j++)
            {
                if (float.IsFinite(Y(j - 1) + Y(j)))
                {
                    canvas.Line(X(j - 1), Y(j - 1), X(j), Y(j), 1.8f);
                }
            }

            canvas.Paint(KindColours.Of(events[i].Kind));
            double amplitude = events[i][EventColumns.Amplitude];
            int side = Array.IndexOf(values, high) > values.Length / 2 ? 0 : 1;
            string label = Html.Number(double.IsNaN(amplitude) ? high : amplitude);
            canvas.Write(label, left + 8 + (side * (CellWidth - 16)), top + 20, 11, Bright, anchor: side);
        }
    }
}
