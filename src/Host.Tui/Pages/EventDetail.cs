namespace AstroBeats.Host.Tui;

/// <summary>Draws one event: its crop, the change in the frames around, its ΔF/F trace and its measurements.</summary>
internal sealed class EventDetail(Session session)
{
    // The frames of the change pictures, from the one on show, in the order in which they are given room.
    private static readonly int[] Offsets = [0, -3, 2, 5];

    private readonly MoviePicture surroundings = new(session);

    public void Draw(Surface surface, EventRow row)
    {
        var (sign, ink, _) = Theme.Of(row.Verdict);
        int end = surface.Write(0, 0, row.Detected is null ? "Not detected" : row.Name, Theme.Strong);
        surface.Write(
            end + 1,
            0,
            row.Outcome.Length > 0 ? row.Outcome : row.Kind,
            row.Outcome is "false" or "missed" ? Theme.Caution : null);
        surface.WriteRight(0, $"{sign} {row.Word("review")}", ink);
        Fetcher<CropKey, Crop> crops = session.Images!.Crops;
        MovieResult? result = session.Findings?.Result;
        if (crops.Get(new CropKey(row, result?.Drift, result?.FramesLeftOut ?? FrameRanges.None)) is not { } crop)
        {
            surface.Paragraph(2, crops.Problem ?? "Reading…", Theme.Faint);
            return;
        }

        int size = Math.Min((surface.Width - 1) / 2, surface.Height >= 26 ? 24 : 16) & ~1;
        int frame = Math.Clamp(session.Viewer.Frame, crop.Box.Start, crop.Box.End - 1);
        DrawStrip(surface.Rows(1, (size / 2) + 1), row, crop, frame, size);

        Surface rest = surface.Below((size / 2) + 2);
        if (row.Measured is { } measured && QualityAccount.IsSaturated(measured))
        {
            rest = rest.Below(rest.Paragraph(0, "Saturated: its amplitude is too low.", Theme.Caution));
        }

        int plotRows = rest.Height > 20 ? 11 : Math.Min(rest.Height, 12);
        EventTrace trace = crop.Trace;
        Surface plot = rest.Rows(0, plotRows).Heading(trace.Unit);
        if (Array.Exists(trace.Values, float.IsFinite))
        {
            TracePlot.Draw(plot, trace.Start, trace.Values, frame);
        }
        else
        {
            plot.Paragraph(0, "The resting fluorescence here is not above zero, so there is no ΔF/F.", Theme.Faint);
        }

        if (rest.Height - plotRows >= 6)
        {
            DrawMeasurements(rest.Below(plotRows), row);
        }
    }

    private static void DrawStrip(Surface strip, EventRow row, Crop crop, int frame, int size)
    {
        void Tile(int place, string title, int shown, float[] voxels, Shading shading, bool outlined)
        {
            Surface tile = strip.Part(place * (size + 1), 0, size, strip.Height);
            var picture = new Picture(
                Lens.Fitting(crop.Box.Region, size, size),
                crop.Frame(voxels, shown),
                crop.Box.Region,
                shading);
            picture.Outline(outlined ? row.Footprint : [], Theme.Of(row.Verdict).Mark);
            picture.Draw(tile);
            tile.Write(
                0, size / 2, $"{title} {shown}{(shown == row.Peak.Frame ? " (peak)" : "")}", shown == frame ? null : Theme.Faint);
        }

        Tile(0, "raw", frame, crop.Raw, crop.RawShading, outlined: true);
        IEnumerable<int> frames = Offsets.Select(offset => frame + offset)
            .Where(other => other >= crop.Box.Start && other < crop.Box.End);
        foreach (var (place, other) in frames.Take(((strip.Width + 1) / (size + 1)) - 1).Order().Index())
        {
            Tile(place + 1, "ΔF", other, crop.Change, crop.ChangeShading, outlined: false);
        }
    }

    private void DrawMeasurements(Surface surface, EventRow row)
    {
        Surface list = surface.Heading("Measurements");
        int side = Math.Min(2 * list.Height, list.Width - Surface.FigureWidth);
        if (side >= 16)
        {
            surface.Part(surface.Width - side - 1, 0, side + 1, 1).Write(0, 0, " Where ", Theme.Strong);
            Lens lens = Lens.Fitting(session.Document!.Movie.Field, side & ~1, side);
            surroundings.Draw(list.Part(list.Width - side, 0, side, list.Height), lens, Layer.Projection, picture =>
                picture.Outline([row.Peak], Mark.Selection));
            list = list.Part(0, 0, list.Width - side, list.Height);
        }

        list.Figures(row.Measured?.Values ?? []);
    }
}
