namespace AstroBeats.Plugins;

/// <summary>Tells whether an event's brightest pixels were cut off by the camera.</summary>
/// <param name="recorded">The movie before it was steadied.</param>
/// <param name="drift">The shifts that were taken out since.</param>
internal sealed class Saturation(Movie recorded, Drift? drift)
{
    // The highest values of 8- to 16-bit cameras. Some store 12 or 14 bits in the top of 16.
    private static readonly float[] Ceilings = [255, 1023, 2047, 4095, 8191, 16383, 32767, 65520, 65532, 65535];

    // Any other ceiling shows as this many pixels at the very same highest value, which noise of this many counts rules out.
    private const int FewestAtTop = 4;
    private const float LeastNoise = 3;

    /// <summary>The value at which the event was cut off; null when it was not.</summary>
    public float? LevelOf(Voxel peak, EventView view)
    {
        Shift shift = drift?[peak.Frame] ?? default;
        Region around = view.Region;
        around = around with { Top = around.Top + (int)Math.Round(shift.Y), Left = around.Left + (int)Math.Round(shift.X) };
        Box box = new Box(peak.Frame - 1, 3, around).Intersect(recorded.Bounds);
        if (box.Volume == 0)
        {
            return null;
        }

        float[] voxels = recorded.Read(box);
        float[] values =
        [
            .. from frame in Enumerable.Range(box.Start, box.Frames)
            from pixel in view.Pixels
            let voxel = new Voxel(frame, around.Top + (pixel / around.Width), around.Left + (pixel % around.Width))
            where box.Contains(voxel)
            select voxels[box.IndexOf(voxel)],
        ];
        float top = values.DefaultIfEmpty().Max();
        int atTop = values.AsSpan().Count(top);

        // One pixel may hit a lower camera's ceiling by chance, but hardly two.
        bool isCeiling = Ceilings.Contains(top) && (atTop > 1 || top == Ceilings[^1]);
        return isCeiling || (atTop >= FewestAtTop && view.PixelNoise >= LeastNoise * Step(values, top)) ? top : null;
    }

    // The least difference between the values, which is what one count is worth.
    private static float Step(float[] values, float top)
    {
        float[] sorted = [.. values.Distinct().Order()];
        return sorted.Zip(sorted.Skip(1), (a, b) => b - a).DefaultIfEmpty(top).Min();
    }
}
