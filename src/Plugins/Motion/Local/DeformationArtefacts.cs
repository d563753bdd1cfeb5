namespace AstroBeats.Plugins;

/// <summary>Says when the specimen swayed or went out of focus, and which edges that hid.</summary>
internal static class DeformationArtefacts
{
    // The fit has only half a window at an edge, so this many more pixels there are left out.
    private const int EdgeGuard = 3;

    // Interpolation alone blurs a frame by up to a quarter of a square pixel. This much is worth reporting.
    private const float ReportedBlur = 0.4f;

    public static IEnumerable<Artefact> Of(Movie movie, Region nodes, Deformation[] frames, Calibration scale)
    {
        bool IsBlurred(int frame) => Math.Abs(frames[frame].Blur) > ReportedBlur * frames[frame].Gain;
        Margins[] margins = Array.ConvertAll(frames, frame => frame.Sway is { } sway ? Exposed(sway, nodes) : default);
        return
        [
            .. Spells.Of("sway or shear", Treatment.Corrected, movie, frame => frames[frame].Sway is not null),
            .. Spells.Of("change of focus", Treatment.Corrected, movie, IsBlurred),
            .. Margins.Describe("margin that sways out of view", movie.Field, margins, scale.WholeFrames(Margins.ShortestView)),
        ];
    }

    // Where the specimen sways inwards, what comes into view is in no resting image.
    private static Margins Exposed(Half[][] sway, Region nodes)
    {
        int Depth(int axis, int inwards, Region edge)
        {
            IEnumerable<float> shifts =
                from y in Enumerable.Range(edge.Top, edge.Height)
                from x in Enumerable.Range(edge.Left, edge.Width)
                select inwards * (float)sway[axis][nodes.IndexOf(y, x)];
            return EdgeGuard + (int)Math.Ceiling(Math.Max(0, shifts.Max()));
        }

        return new Margins(
            Top: Depth(0, 1, nodes with { Height = 1 }),
            Bottom: Depth(0, -1, nodes with { Top = nodes.Height - 1, Height = 1 }),
            Left: Depth(1, 1, nodes with { Width = 1 }),
            Right: Depth(1, -1, nodes with { Left = nodes.Width - 1, Width = 1 }));
    }
}
