namespace AstroBeats.Plugins;

/// <summary>Finds the two halves of a long event that an action potential or a bad frame cut in two.</summary>
internal sealed class Interruptions(Detection[] detections, BlindSpots blind)
{
    // Both halves are lit up to the gap: the signal there is at least this share of the later one's strength.
    private const float Lit = 0.5f;

    private readonly BoxIndex extents = new(detections.Select(detection => detection.Extent));

    /// <summary>The numbers of the detections that a detection carries on from.</summary>
    public IEnumerable<int> Before(Detection later)
    {
        Voxel first = later.Peak with { Frame = later.Extent.Start };
        int frame = first.Frame - 1;
        while (frame >= 0 && blind.Hides(first with { Frame = frame }))
        {
            frame--;
        }

        float least = Lit * later.Strength;
        Voxel last = first with { Frame = frame };
        return frame < 0 || frame == first.Frame - 1 || SignalAt(later, first) < least
            ? []
            : extents.Overlapping(Box.Of(last)).Where(i => SignalAt(detections[i], last) >= least / 2);
    }

    private static float SignalAt(Detection detection, Voxel voxel)
    {
        int index = detection.Cells.Span.IndexOf(voxel with { Y = voxel.Y / detection.Binning, X = voxel.X / detection.Binning });
        return index < 0 || detection.Signal.IsEmpty ? 0 : detection.Signal.Span[index];
    }
}
