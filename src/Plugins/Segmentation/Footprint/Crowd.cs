namespace AstroBeats.Plugins;

/// <summary>Which pixels around a detection belong to its neighbours.</summary>
internal sealed class Crowd(Detections detections)
{
    private readonly BoxIndex extents = new(detections.Select(detection => detection.Extent));

    /// <summary>Calls back with each pixel of a region that a detection has on a frame, and its signal there.</summary>
    public static void ForEachPixel(Detection detection, int frame, Region region, Action<int, float> visit)
    {
        ReadOnlySpan<Voxel> cells = detection.Cells.Span;
        int size = detection.Binning;
        for (int i = 0; i < cells.Length; i++)
        {
            for (int k = 0; cells[i].Frame == frame && k < size * size; k++)
            {
                int y = (cells[i].Y * size) + (k / size);
                int x = (cells[i].X * size) + (k % size);
                if (region.Contains(y, x))
                {
                    visit(region.IndexOf(y, x), detection.Signal.IsEmpty ? detection.Strength : detection.Signal.Span[i]);
                }
            }
        }
    }

    /// <summary>The frames on which a detection's peak cell is above a share of its strength.</summary>
    public static IEnumerable<int> FramesAbove(Detection detection, float share)
    {
        int y = detection.Peak.Y / detection.Binning;
        int x = detection.Peak.X / detection.Binning;
        return detection.Cells.ToArray().Zip(detection.Signal.ToArray())
            .Where(pair => pair.First.Y == y && pair.First.X == x && pair.Second >= share * detection.Strength)
            .Select(pair => pair.First.Frame);
    }

    /// <summary>The pixels of the region that other detections have on this one's peak frame.</summary>
    public bool[] Claimed(Detection detection, Region region)
    {
        bool[] claimed = new bool[region.Area];
        var moment = new Box(detection.Peak.Frame, 1, region);
        foreach (int i in extents.Overlapping(moment))
        {
            if (!ReferenceEquals(detections[i], detection))
            {
                ForEachPixel(detections[i], moment.Start, region, (pixel, _) => claimed[pixel] = true);
            }
        }

        ForEachPixel(detection, moment.Start, region, (pixel, _) => claimed[pixel] = false);
        return claimed;
    }
}
