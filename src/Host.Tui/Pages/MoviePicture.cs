namespace AstroBeats.Host.Tui;

/// <summary>Draws a layer of the open movie with the events outlined on it.</summary>
internal sealed class MoviePicture(Session session)
{
    // Past this many pixels a dot, the outlines of a whole movie's events would hide the neuron.
    private const double CoarsestOutlinedStep = 3;

    private (MovieImages? Of, Layer Layer, float[]? Pixels) last;

    /// <summary>The pixels last drawn.</summary>
    public float[]? Pixels => last.Pixels;

    /// <summary>The contrast last drawn with.</summary>
    public Shading? Shading { get; private set; }

    /// <summary>A layer's present frame; null while it loads, or if the result has no such layer.</summary>
    public static float[]? Load(Session session, Layer layer) => layer switch
    {
        Layer.Raw => session.Images!.Frames.Get(session.Viewer.Frame, session.Viewer.IsPlaying),
        Layer.Signal => session.Findings?.Signal?.Get(session.Viewer.Frame, session.Viewer.IsPlaying),
        _ => session.Images!.Projection,
    };

    /// <summary>
    /// Draws a layer with its outlines, or with the marks of <paramref name="decorate"/>. Null while there is none to draw.
    /// </summary>
    public Picture? Draw(Surface surface, Lens lens, Layer layer, Action<Picture>? decorate = null)
    {
        float[]? fresh = Load(session, layer);
        string? note = Note(layer, fresh is null);

        // The frame before stays up while the next one loads, which is calmer than a blank.
        last = fresh is null && (last.Of, last.Layer) == (session.Images, layer) ? last : (session.Images, layer, fresh);
        Picture? picture = null;
        Shading = null;
        if (last.Pixels is { } pixels)
        {
            Shading = session.Viewer.ShadingOf(layer, () =>
                layer == Layer.Signal
                    ? new Shading(0, session.Findings?.Threshold is > 0 and float threshold ? 3 * threshold : 12, IsHeat: true)
                    : Tui.Shading.Automatic(pixels));
            picture = new Picture(lens, pixels, session.Document!.Movie.Field, Shading.Value);
            if (layer == Layer.Dendrites && session.Findings?.Result.Dendrites is { } mask)
            {
                picture.Fill(mask, Mark.Dendrite);
            }

            if (session.Viewer.ShowsOutlines && decorate is null && layer != Layer.Dendrites)
            {
                Outline(picture, lens, layer);
            }

            decorate?.Invoke(picture);
            picture.Draw(surface);
        }

        if (note is not null)
        {
            surface.Paragraph(0, note, Theme.Caution);
        }

        return picture;
    }

    private string? Note(Layer layer, bool isAbsent) => (layer, session.Findings) switch
    {
        (Layer.Signal or Layer.Dendrites, null) => "There is no result yet.",
        (Layer.Signal, { Run: null }) => "A saved result has no signal map. Press Ctrl+R to compute it.",
        (Layer.Signal, { Signal: null }) => "No stage makes a signal map.",
        (Layer.Dendrites, { Result.Dendrites: null }) => "The result has no dendrite mask.",
        _ when !isAbsent => null,
        (Layer.Signal, { Signal: { } signal }) => signal.Problem ?? "Computing…",
        (Layer.Raw, _) => session.Images!.Frames.Problem ?? (last.Pixels is null ? "Reading…" : null),
        _ => session.Images!.ProjectionProblem ?? "Reading…",
    };

    private void Outline(Picture picture, Lens lens, Layer layer)
    {
        // The selection's yellow would be lost on the heat scale.
        EventRow? selected = layer == Layer.Signal ? null : session.Table.Selected;
        bool allFrames = layer == Layer.Projection;
        foreach (EventRow row in session.Table.Rows.OrderBy(row => (row == selected, row.Verdict != Verdict.Unreviewed)))
        {
            Mark mark = row == selected && row.Verdict == Verdict.Unreviewed ? Mark.Selection : Theme.Of(row.Verdict).Mark;
            if (allFrames && lens.Step > CoarsestOutlinedStep)
            {
                picture.Fill([row.Peak], mark);
            }
            else
            {
                picture.Outline(allFrames ? row.Footprint : row.PixelsOn(session.Viewer.Frame), mark);
            }
        }
    }
}
