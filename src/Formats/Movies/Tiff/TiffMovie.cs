namespace AstroBeats.Formats;

/// <summary>One sample of a page.</summary>
internal sealed record TiffFrame(TiffPage Page, int Sample);

/// <summary>Pages of one size, from one or more files, as a movie.</summary>
internal sealed class TiffMovie(List<TiffFrame> frames, Shading? shading, Findings findings) : StoredMovie(
    frames.Count, frames[0].Page.Format.Height, frames[0].Page.Format.Width, findings.ToInfo(frames[0].Page.Format.Type), findings)
{
    public override bool ReadsRegionsCheaply { get; } = shading is null && frames.TrueForAll(
        frame => frame.Page is { IsPlain: true, Format: { Type.IsPacked: false, Raster.Step: <= 4 } });

    public override void Read(int frame, Region region, Span<float> pixels)
    {
        var (page, sample) = frames[frame];
        page.Read(sample, region, pixels);
        shading?.Apply(page, pixels[..region.Area]);
    }
}
