namespace AstroBeats.Plugins;

/// <summary>An event's size, and how its outline grows.</summary>
internal static class Shape
{
    public static Transient Measure(Transient transient, EventView view, Calibration scale)
    {
        double size = scale.PixelSize;
        var (pixels, frames) = Spread(transient);
        return transient
            .With("area_um2", view.Pixels.Length * size * size)
            .With("major_axis_um", 4 * view.Centre.Major * size)
            .With("minor_axis_um", 4 * view.Centre.Minor * size)
            .With("spread_um", pixels * size)
            .With("spread_speed_um_per_s", frames > 0 ? pixels * size * scale.FrameRate / frames : 0);
    }

    /// <summary>How much further from its first centre the outline ever reaches than it did at first, and after how long.</summary>
    private static (double Pixels, int Frames) Spread(Transient transient)
    {
        ReadOnlySpan<Voxel> voxels = transient.Voxels.Span;
        Box extent = Box.Around(voxels);
        double y = 0, x = 0, count = 0;
        foreach (Voxel voxel in voxels)
        {
            (y, x, count) = voxel.Frame == extent.Start ? (y + voxel.Y, x + voxel.X, count + 1) : (y, x, count);
        }

        double[] reach = new double[Math.Max(1, extent.Frames)];
        foreach (Voxel voxel in voxels)
        {
            double down = voxel.Y - (y / count), across = voxel.X - (x / count);
            reach[voxel.Frame - extent.Start] = Math.Max(reach[voxel.Frame - extent.Start], (down * down) + (across * across));
        }

        int furthest = Array.IndexOf(reach, reach.Max());
        return (Math.Sqrt(reach[furthest]) - Math.Sqrt(reach[0]), furthest);
    }
}
