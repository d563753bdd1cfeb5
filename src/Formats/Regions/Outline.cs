namespace AstroBeats.Formats;

/// <summary>The border of a set of pixels, along their edges.</summary>
/// <param name="Extent">The smallest region that holds the pixels.</param>
/// <param name="Inside">Which pixels of the extent belong to the set.</param>
/// <param name="Loops">The corners where each closed border turns, as y, x, y, x… Holes are loops too.</param>
internal sealed record Outline(Region Extent, bool[] Inside, List<int[]> Loops)
{
    public static Outline Of(Transient transient) => Near(transient, transient.Peak.Frame);

    /// <summary>An event on a frame, or else on the nearest one where it has pixels; its peak pixel if it has none.</summary>
    public static Outline Near(Transient transient, int wanted)
    {
        ReadOnlySpan<Voxel> voxels = transient.Voxels.IsEmpty ? new[] { transient.Peak } : transient.Voxels.Span;
        int frame = voxels[0].Frame;
        foreach (Voxel voxel in voxels)
        {
            frame = Math.Abs(voxel.Frame - wanted) < Math.Abs(frame - wanted) ? voxel.Frame : frame;
        }

        int top = int.MaxValue;
        int left = int.MaxValue;
        int bottom = 0;
        int right = 0;
        foreach (Voxel voxel in voxels)
        {
            if (voxel.Frame == frame)
            {
                top = Math.Min(top, voxel.Y);
                left = Math.Min(left, voxel.X);
                bottom = Math.Max(bottom, voxel.Y);
                right = Math.Max(right, voxel.X);
            }
        }

        var extent = new Region(top, left, bottom - top + 1, right - left + 1);
        bool[] inside = new bool[extent.Area];
        foreach (Voxel voxel in voxels)
        {
            if (voxel.Frame == frame)
            {
                inside[extent.IndexOf(voxel.Y, voxel.X)] = true;
            }
        }

        return Of(extent, inside);
    }

    public static Outline Of(Region extent, bool[] inside)
    {
        var outline = new Outline(extent, inside, []);
        bool[] topIsWalked = new bool[inside.Length];
        for (int y = extent.Top, i = 0; y < extent.Bottom; y++)
        {
            for (int x = extent.Left; x < extent.Right; x++, i++)
            {
                if (inside[i] && !topIsWalked[i] && !outline.Contains(y - 1, x))
                {
                    outline.Loops.Add(outline.Walk(y, x, topIsWalked));
                }
            }
        }

        return outline;
    }

    public bool Contains(int y, int x) => Extent.Contains(y, x) && Inside[Extent.IndexOf(y, x)];

    // Walks with the pixels on the right hand, turning left first so that pixels which touch at a corner share a loop.
    private int[] Walk(int startY, int startX, bool[] topIsWalked)
    {
        var corners = new List<int>();
        int y = startY;
        int x = startX;
        int down = 0;
        int right = 1;
        do
        {
            if (right == 1)
            {
                topIsWalked[Extent.IndexOf(y, x)] = true;
            }

            y = y + down;
            x = x + right;
            bool aheadLeft = Contains(y + ((down - right - 1) / 2), x + ((right + down - 1) / 2));
            if (aheadLeft || !Contains(y + ((down + right - 1) / 2), x + ((right - down - 1) / 2)))
            {
                corners.Add(y);
                corners.Add(x);
                (down, right) = aheadLeft ? (-right, down) : (right, -down);
            }
        }
        while (y != startY || x != startX || right != 1);
        return [.. corners];
    }
}
