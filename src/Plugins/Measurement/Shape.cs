namespace AstroBeats.Plugins;

/// <summary>An event's size, and how its outline grows.</summary>
internal static class Shape
{
    // An ellipse is this many of its standard deviations long.
    private const double Deviations = 4;

    public static Transient Measure(Transient transient, EventView view, Calibration scale)
    {
        double size = scale.PixelSize;
        Moments axes = Moments.Of(view.Pixels, view.Region.Width, scale.PixelAspect);
        var (pixels, frames) = Spread(transient, scale.PixelAspect);
        double seconds = frames * scale.IntervalAt(transient.Peak.Frame);
        return transient
            .With("area_um2", view.Pixels.Length * scale.PixelArea)
            .With("major_axis_um", Deviations * axes.Major * size)
            .With("minor_axis_um", Deviations * axes.Minor * size)
            .With("spread_um", pixels * size)
            .With("spread_speed_um_per_s", frames > 0 ? pixels * size / seconds : 0);
    }

    /// <summary>
    /// How much further from its first centre the outline ever reaches than it did at first, in pixel widths, and after how long.
    /// </summary>
    private static (double Pixels, int Frames) Spread(Transient transient, double aspect)
    {
        ReadOnlySpan<Voxel> voxels = transient.Voxels.Span;
        Box extent = Box.Around(voxels);
        double sumY = 0;
        double sumX = 0;
        double count = 0;
        foreach (Voxel voxel in voxels)
        {
            if (voxel.Frame == extent.Start)
            {
                sumY += voxel.Y;
                sumX += voxel.X;
                count++;
            }
        }

        double[] reach = new double[Math.Max(1, extent.Frames)];
        foreach (Voxel voxel in voxels)
        {
            double down = aspect * (voxel.Y - (sumY / count));
            double across = voxel.X - (sumX / count);
            reach[voxel.Frame - extent.Start] = Math.Max(reach[voxel.Frame - extent.Start], (down * down) + (across * across));
        }

        int furthest = Array.IndexOf(reach, reach.Max());
        return (Math.Sqrt(reach[furthest]) - Math.Sqrt(reach[0]), furthest);
    }
}
