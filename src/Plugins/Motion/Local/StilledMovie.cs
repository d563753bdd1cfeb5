namespace AstroBeats.Plugins;

/// <summary>
/// A movie less the change that sway and defocus make to its resting image. The frames themselves are not resampled,
/// so a transient keeps its place and its noise.
/// </summary>
internal sealed class StilledMovie(Movie movie, Likeness likeness, NodeGrid grid, Deformation[] deformations, int reach)
    : Movie(movie.Frames, movie.Height, movie.Width)
{
    public override void Read(int frame, Region region, Span<float> pixels)
    {
        movie.Read(frame, region, pixels);
        Deformation deformation = deformations[frame];
        if (deformation.Sway is not null)
        {
            RemoveSway(deformation, region, pixels[..region.Area]);
            return;
        }

        foreach (var (image, amount) in deformation.Blurs(likeness))
        {
            for (int y = region.Top; y < region.Bottom; y++)
            {
                Span<float> row = pixels.Slice(region.IndexOf(y, region.Left), region.Width);
                Rows.Add(image.AsSpan(Field.IndexOf(y, region.Left)), -amount, row);
            }
        }
    }

    private void RemoveSway(Deformation deformation, Region region, Span<float> pixels)
    {
        Region held = region.Grow(reach);
        float[] gains = Array.ConvertAll(deformation.Sway![2], gain => (float)gain);
        using Scratch source = new(held.Area, 2);
        using Scratch change = new(region.Area, 2);
        Warp.CopyPadded(likeness.Structure, Field, held, source[0]);
        foreach (var (image, amount) in deformation.Blurs(likeness))
        {
            Warp.CopyPadded(image, Field, held, source[1]);
            Rows.Add(source[1], amount / deformation.Gain, source[0]);
        }

        Warp.Apply(source[0], reach, grid, deformation.Shifts(-1), region, change[0]);
        Tiles.Crop(likeness.Structure, Field, region, change[1]);
        Rows.Add(change[1], -1, change[0]);
        grid.Spread(gains, region, change[1]);
        Rows.Multiply(change[0], change[1], change[0]);
        Rows.Add(change[0], -1, pixels);
    }
}
