namespace AstroBeats.Imaging;

/// <summary>Where and when no event can be seen: in what was left out, and under action potentials.</summary>
public sealed class BlindSpots
{
    private readonly Box bounds;
    private readonly bool[] hiddenFrames;
    private readonly List<Region> always = [];
    private readonly List<Region>?[] regions;
    private readonly List<DendriteMask>?[] flashes;

    /// <summary>The blind spots of a movie. Either list may be missing.</summary>
    public BlindSpots(Movie movie, Artefacts? artefacts, ActionPotentials? spikes = null)
    {
        bounds = movie.Bounds;
        hiddenFrames = new bool[movie.Frames];
        regions = new List<Region>?[movie.Frames];
        flashes = new List<DendriteMask>?[movie.Frames];
        foreach (Box box in artefacts?.LeftOut ?? [])
        {
            Add(box.Intersect(bounds), null);
        }

        foreach (ActionPotential spike in spikes ?? new([]))
        {
            Add(new Box(spike.FirstFrame, spike.LastFrame - spike.FirstFrame + 1, movie.Field).Intersect(bounds), spike.Cell);
        }
    }

    /// <summary>Whether all of a frame is hidden.</summary>
    public bool HidesFrame(int frame) => hiddenFrames[frame];

    /// <summary>Whether any of a frame is hidden that is not hidden on every frame.</summary>
    public bool Interrupts(int frame) => hiddenFrames[frame] || regions[frame] is not null || flashes[frame] is not null;

    /// <summary>Whether all of a frame is hidden, or a cell in it fires.</summary>
    public bool IsFlashing(int frame) => hiddenFrames[frame] || flashes[frame] is not null;

    /// <summary>Whether a voxel of the movie is hidden.</summary>
    public bool Hides(Voxel voxel) => hiddenFrames[voxel.Frame]
        || always.Concat(regions[voxel.Frame] ?? []).Any(region => region.Contains(voxel.Y, voxel.X))
        || flashes[voxel.Frame]?.Exists(cell => cell[voxel.Y, voxel.X]) == true;

    /// <summary>
    /// At most <paramref name="most"/> frames, spread evenly over those that can be seen; over all if none can.
    /// </summary>
    public int[] SpreadFrames(int most)
    {
        int[] all = [.. Enumerable.Range(0, bounds.Frames)];
        int[] seen = Array.FindAll(all, frame => !hiddenFrames[frame]);
        seen = seen.Length > 0 ? seen : all;
        return Array.ConvertAll(Tiles.Spread(seen.Length, most), k => seen[k]);
    }

    /// <summary>An image that is 0 in the cells that are hidden on every frame, and 1 elsewhere.</summary>
    /// <param name="binning">Pixels along the side of a cell.</param>
    public float[] InView(int binning)
    {
        var cells = new Region(0, 0, bounds.Region.Height / binning, bounds.Region.Width / binning);
        float[] image = new float[cells.Area];
        Array.Fill(image, 1);
        foreach (Region region in always)
        {
            Clear(region, cells, binning, image);
        }

        return image;
    }

    /// <summary>Sets to 0 the cells that are hidden on this frame, apart from those that <see cref="InView"/> gives.</summary>
    /// <param name="frame">The frame.</param>
    /// <param name="cells">The cells that <paramref name="values"/> holds.</param>
    /// <param name="binning">Pixels along the side of a cell.</param>
    /// <param name="values">The cells' values, row after row.</param>
    public void Clear(int frame, Region cells, int binning, Span<float> values)
    {
        if (!Interrupts(frame))
        {
            return;
        }

        if (hiddenFrames[frame])
        {
            values[..cells.Area].Clear();
            return;
        }

        foreach (Region region in regions[frame] ?? [])
        {
            Clear(region, cells, binning, values);
        }

        foreach (DendriteMask cell in flashes[frame] ?? [])
        {
            for (int y = cells.Top, i = 0; y < cells.Bottom; y++)
            {
                for (int x = cells.Left; x < cells.Right; x++, i++)
                {
                    values[i] = cell[y * binning, x * binning] ? 0 : values[i];
                }
            }
        }
    }

    // A cell is hidden when any of its pixels is.
    private static void Clear(Region hidden, Region cells, int binning, Span<float> values)
    {
        int top = hidden.Top / binning;
        int left = hidden.Left / binning;
        int bottom = (hidden.Bottom + binning - 1) / binning;
        int right = (hidden.Right + binning - 1) / binning;
        Region part = new Region(top, left, bottom - top, right - left).Intersect(cells);
        for (int y = part.Top; y < part.Bottom && part.Width > 0; y++)
        {
            values.Slice(cells.IndexOf(y, part.Left), part.Width).Clear();
        }
    }

    private void Add(Box box, DendriteMask? cell)
    {
        if (box.Volume == 0)
        {
            return;
        }

        if (cell is null && box.Frames == bounds.Frames && box.Region != bounds.Region)
        {
            always.Add(box.Region);
            return;
        }

        for (int frame = box.Start; frame < box.End; frame++)
        {
            if (cell is not null)
            {
                (flashes[frame] ??= []).Add(cell);
            }
            else if (box.Region == bounds.Region)
            {
                hiddenFrames[frame] = true;
            }
            else
            {
                (regions[frame] ??= []).Add(box.Region);
            }
        }
    }
}
