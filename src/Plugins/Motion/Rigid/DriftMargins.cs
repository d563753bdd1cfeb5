namespace AstroBeats.Plugins;

/// <summary>The edges of a steadied movie that are out of view. There its pixels are copies of the frame's edge.</summary>
internal static class DriftMargins
{
    // Losing less of the field than this is usual, and needs no more than its record.
    private const double UsualLoss = 0.15;

    public static IEnumerable<Artefact> Of(StageContext context, Region field, Shift[] shifts)
    {
        // Interpolation reads one pixel further than the shift.
        static int Depth(double shift) => shift > 0 ? (int)Math.Ceiling(shift) + 1 : 0;
        Margins[] margins = Array.ConvertAll(shifts, s => new Margins(Depth(-s.Y), Depth(s.Y), Depth(-s.X), Depth(s.X)));
        double loss = 1 - ((double)Margins.Usual(margins).Inside(field).Area / field.Area);
        if (loss > UsualLoss)
        {
            context.Warn($"Motion takes {(int)(100 * loss)}% of the field out of view, and nothing is sought there.");
        }

        int gap = context.Calibration.WholeFrames(Margins.ShortestView);
        return Margins.Describe("margin that drifts out of view", field, margins, gap);
    }
}
