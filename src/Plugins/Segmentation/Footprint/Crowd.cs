namespace AstroBeats.Plugins;

/// <summary>Which pixels around a detection belong to its neighbours.</summary>
internal sealed class Crowd(Detections detections)
{
    private readonly Box[] extents = [.. detections.Select(detection => detection.Extent)];

    /// <summary>Calls back with each pixel of a region that a detection has on a frame, and its signal there.</summary>
    public static void ForEachPixel(Detection detection, int frame, Region region, Action<int, float> visit)
    {
        ReadOnlySpan<Voxel> cells = detection.Cells.Span;
        int size = detection.Binning;
        for (int i = 0; i < cells.Length; i++)
        {
            for (int k = 0; cells[i].Frame == frame && k < size * size; k++)
            {
                int y = (cells[i].Y * size) + (k / size), x = (cells[i].X * size) + (k % size);
                if (region.Contains(y, x))
                {
                    visit(region.IndexOf(y, x), detection.Signal.IsEmpty ? detection.Strength : detection.Signal.Span[i]);
                }
            }
        }
    }

    /// <summary>The pixels of the region that other detections have on this one's peak frame.</summary>
    public bool[] Claimed(Detection detection, Region region)
    {
        bool[] claimed = new bool[region.Area];
        var moment = new Box(detection.Peak.Frame, 1, region);
        for (int i = 0; i < extents.Length; i++)
        {
            if (extents[i].Intersect(moment).Volume > 0 && !ReferenceEquals(detections[i], detection))
            {
                ForEachPixel(detections[i], moment.Start, region, (pixel, _) => claimed[pixel] = true);
            }
        }

        ForEachPixel(detection, moment.Start, region, (pixel, _) => claimed[pixel] = false);
        return claimed;
    }
}
