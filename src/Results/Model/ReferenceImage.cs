namespace AstroBeats.Results;

/// <summary>Moves places between the original movie and the reference image, on which the specimen stands still.</summary>
internal sealed class ReferenceImage(Region field, Drift? drift)
{
    /// <summary>How far a frame has moved from the reference image, in whole pixels.</summary>
    public (int Down, int Right) ShiftAt(int frame)
    {
        Shift shift = drift is null ? default : drift[Math.Clamp(frame, 0, drift.Count - 1)];
        return ((int)Math.Round(shift.Y), (int)Math.Round(shift.X));
    }

    /// <summary>Where a voxel of the original movie is on the reference image, or the nearest pixel of the field.</summary>
    public Voxel FromOriginal(Voxel voxel)
    {
        var (down, right) = ShiftAt(voxel.Frame);
        return Clamp(voxel with { Y = voxel.Y - down, X = voxel.X - right });
    }

    /// <summary>Where a voxel of the reference image is in the original movie. That may be outside the field.</summary>
    public Voxel ToOriginal(Voxel voxel)
    {
        var (down, right) = ShiftAt(voxel.Frame);
        return voxel with { Y = voxel.Y + down, X = voxel.X + right };
    }

    /// <summary>
    /// The box of the original movie that holds this one on all its frames. A side on the field's edge stays there.
    /// </summary>
    public Box ToOriginal(Box box)
    {
        Region region = box.Region;
        (int Down, int Right)[] shifts = [.. Enumerable.Range(box.Start, Math.Max(1, box.Frames)).Select(ShiftAt)];
        int top = region.Top <= 0 ? 0 : region.Top + shifts.Min(shift => shift.Down);
        int left = region.Left <= 0 ? 0 : region.Left + shifts.Min(shift => shift.Right);
        int bottom = region.Bottom >= field.Bottom ? field.Bottom : region.Bottom + shifts.Max(shift => shift.Down);
        int right = region.Right >= field.Right ? field.Right : region.Right + shifts.Max(shift => shift.Right);
        return box with { Region = new Region(top, left, bottom - top, right - left).Intersect(field) };
    }

    public Voxel Clamp(Voxel voxel) =>
        voxel with { Y = Math.Clamp(voxel.Y, 0, field.Height - 1), X = Math.Clamp(voxel.X, 0, field.Width - 1) };
}
