namespace AstroBeats.Plugins;

/// <summary>A movie whose frames are moved back by their sway. Only frames whose sway was followed can be read.</summary>
internal sealed class AlignedMovie(Movie movie, NodeGrid grid, Deformation[] deformations, int reach)
    : Movie(movie.Frames, movie.Height, movie.Width)
{
    public override void Read(int frame, Region region, Span<float> pixels)
    {
        Region wanted = region.Grow(reach);
        Region held = wanted.Intersect(Field);
        using Scratch source = new(held.Area);
        using Scratch padded = new(wanted.Area);
        movie.Read(frame, held, source.Span);
        Region relative = wanted with { Top = wanted.Top - held.Top, Left = wanted.Left - held.Left };
        Warp.CopyPadded(source.Span, held with { Top = 0, Left = 0 }, relative, padded.Span);
        float[][] back = grid.FromOtherEnd(deformations[frame].Shifts(-1));
        Array.ForEach(back, axis => Rows.Scale(axis, -1, 0, axis));
        Warp.Apply(padded.Span, reach, grid, back, region, pixels);
    }
}
