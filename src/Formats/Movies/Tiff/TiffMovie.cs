namespace AstroBeats.Formats;

/// <summary>One sample of a page.</summary>
internal sealed record TiffFrame(TiffPage Page, int Sample);

/// <summary>Pages of one size, from one or more files, as a movie.</summary>
internal sealed class TiffMovie(List<TiffFrame> frames, PageFormat format, Shading? shading, Findings findings)
    : StoredMovie(frames.Count, format.Height, format.Width, findings.ToInfo(format.Type), findings)
{
    public override bool ReadsRegionsCheaply { get; } = shading is null && frames.TrueForAll(
        frame => frame.Page is { IsPlain: true, Format.Raster.IsCheap: true });

    public override void Read(int frame, Region region, Span<float> pixels)
    {
        var (page, sample) = frames[frame];
        page.Read(sample, region, pixels);
        shading?.Apply(page, pixels[..region.Area]);
    }
}
